"""Builds the Cython kernel. If that fails, the package installs without it."""

import os
from contextlib import suppress
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import FileError

extensions = cythonize(
    [
        Extension(
            f"sage_another.kernel.{source.stem}",
            [source.as_posix()],
            language="c++",
            extra_compile_args=["-O2", "-g0"],
        )
        for source in sorted(Path("sage_another/kernel").glob("*.pyx"))
    ],
    build_dir="build/cython",
    compiler_directives={
        "language_level": 3,
        "boundscheck": False,
        "wraparound": False,
        "cdivision": True,
        "auto_pickle": False,
    },
)
for extension in extensions:
    extension.optional = True  # cythonize does not pass this on


class BuildKernel(build_ext):
    """Also leave the kernel beside its sources, which Python prefers when run in the checkout."""

    def run(self) -> None:
        super().run()
        with suppress(OSError, FileError):
            self.copy_extensions_to_source()


setup(
    ext_modules=extensions,
    cmdclass={"build_ext": BuildKernel},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
