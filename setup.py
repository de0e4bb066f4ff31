"""Builds the Cython kernel. If that fails, the package installs without it."""

import os
import shlex
from contextlib import suppress
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import FileError

# Chosen for a short build: most of the time goes to the headers, which grow with the standard.
DEFAULT_FLAGS = ["-O2", "-g0", "-std=c++11", "-Wno-sign-compare"]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
    "emit_code_comments": False,
}


def compiler_flags() -> list[str]:
    """The environment's flags come last, so they win. Setuptools reads only one of the two."""
    given = " ".join(os.environ.get(name, "") for name in ("CFLAGS", "CXXFLAGS"))
    return DEFAULT_FLAGS + shlex.split(given)


def extensions() -> list[Extension]:
    modules = [
        Extension(
            ".".join(source.with_suffix("").parts),
            [source.as_posix()],
            language="c++",
            include_dirs=[source.parent.as_posix()],
            define_macros=[("CYTHON_CLINE_IN_TRACEBACK", "0")],
            extra_compile_args=compiler_flags(),
        )
        for source in sorted(Path("sage_another/kernel").rglob("*.pyx"))
    ]
    modules = cythonize(
        modules, build_dir="build/cython", nthreads=os.cpu_count(), compiler_directives=DIRECTIVES
    )
    for module in modules:
        module.optional = True  # cythonize does not pass this on
    return modules


class BuildKernel(build_ext):
    """Also leave the kernel beside its sources, which Python prefers when run in the checkout."""

    def run(self) -> None:
        super().run()
        with suppress(OSError, FileError):
            self.copy_extensions_to_source()


if __name__ == "__main__":  # Cython's worker processes may import this file
    setup(
        ext_modules=extensions(),
        cmdclass={"build_ext": BuildKernel},
        options={"build_ext": {"parallel": os.cpu_count()}},
    )
