"""Hooks the cffi extension into the build; everything else is in pyproject.toml."""

import os
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class BuildKernels(build_ext):
    def run(self) -> None:
        """Also leaves the extension in the checkout, whose package shadows the installed one for a Python run there."""
        super().run()
        if not self.inplace:
            self.copy_extensions_to_source()

    def build_extension(self, ext: Extension) -> None:
        """Compiles its files side by side. setuptools does that only for whole extensions."""
        compiler: Any = self.compiler
        in_turn = compiler.compile

        def side_by_side(sources: list[str], **settings: Any) -> list[str]:
            if not getattr(compiler, "initialized", True):  # MSVC would do this in each thread
                compiler.initialize()
            with ThreadPoolExecutor(self.parallel or usable_cores()) as pool:
                return [target for (target,) in pool.map(lambda source: in_turn([source], **settings), sources)]

        compiler.compile = side_by_side
        try:
            super().build_extension(ext)
        finally:
            del compiler.compile


setup(
    cffi_modules=["cffi_build/build.py:builder"],
    cmdclass={"build_ext": BuildKernels},
    # Free-threaded Python has no limited API.
    options={} if sysconfig.get_config_var("Py_GIL_DISABLED") else {"bdist_wheel": {"py_limited_api": "cp310"}},
)
