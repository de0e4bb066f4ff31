"""Builds the Cython kernel. If that fails, the package installs without it."""

import os
import shlex
import shutil
from contextlib import suppress
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py
from setuptools.errors import FileError

KERNEL = Path("sage_another/kernel")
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
    if os.environ.get("SAGE_ANOTHER_SKIP_KERNEL"):  # lets the Makefile add extras to an install
        return []
    modules = [
        Extension(
            ".".join(source.with_suffix("").parts),
            [source.as_posix()],
            language="c++",
            include_dirs=[source.parent.as_posix()],
            define_macros=[("CYTHON_CLINE_IN_TRACEBACK", "0")],
            extra_compile_args=compiler_flags(),
        )
        for source in sorted(KERNEL.rglob("*.pyx"))
    ]
    modules = cythonize(
        modules, build_dir="build/cython", nthreads=os.cpu_count(), compiler_directives=DIRECTIVES
    )
    for module in modules:
        module.optional = True  # cythonize does not pass this on
    return modules


class BuildAfresh(build_py):
    """Setuptools reuses ``build/``, and would install the modules of an older release from it."""

    def run(self) -> None:
        shutil.rmtree(Path(self.build_lib, "sage_another"), ignore_errors=True)
        super().run()


class BuildKernel(build_ext):
    """Also leave the kernel beside its sources, which Python prefers when run in the checkout."""

    def run(self) -> None:
        # An older module must not stand in for one that no longer compiles.
        for older in KERNEL.rglob(f"*{EXTENSION_SUFFIXES[0]}"):
            with suppress(OSError):
                older.unlink()
        super().run()
        with suppress(OSError, FileError):
            self.copy_extensions_to_source()


if __name__ == "__main__":  # Cython's worker processes may import this file
    setup(
        ext_modules=extensions(),
        cmdclass={"build_py": BuildAfresh, "build_ext": BuildKernel},
        options={"build_ext": {"parallel": os.cpu_count()}},
    )
