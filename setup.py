"""Hooks the cffi extension into the build; everything else is in pyproject.toml."""

from setuptools import setup
from setuptools.command.build_ext import build_ext


class BuildBesideSource(build_ext):
    """Also leaves the extension in the checkout, whose package shadows the installed one for a Python run there."""

    def run(self) -> None:
        super().run()
        if not self.inplace:
            self.copy_extensions_to_source()


setup(
    cffi_modules=["cffi_build/build.py:builder"],
    cmdclass={"build_ext": BuildBesideSource},
    options={"bdist_wheel": {"py_limited_api": "cp310"}},
)
