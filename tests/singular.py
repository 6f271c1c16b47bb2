"""Singular as an oracle, where it is installed."""

import shutil
import subprocess

import pytest

needs_singular = pytest.mark.skipif(not shutil.which("Singular"), reason="Singular is not installed")


def singular(script, seconds=60):
    """The lines that a script prints."""
    done = subprocess.run(["Singular", "-q"], input=script + "quit;", capture_output=True, text=True, timeout=seconds)
    assert "?" not in done.stdout, done.stdout
    return done.stdout.split()
