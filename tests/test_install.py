"""The kernel's loader, on copies of it beside sources and binaries that the tests make up."""

import shutil
import subprocess
import sys
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

import pytest

from sage_another import kernel

OURS, FOREIGN = EXTENSION_SUFFIXES[0], ".cpython-39-darwin.so"


def load(folder, binaries):
    """Import a kernel of one source twice, in a new process. Return its verdict and warnings."""
    copy = folder / "kernel"
    (copy / "counting").mkdir(parents=True)
    shutil.copy(Path(kernel.__file__), copy)
    for name in ["counting/__init__.py", "counting/diagram.pyx", *binaries]:
        (copy / name).touch()
    script = "import kernel; import kernel; print(kernel.has_kernel())"
    command = [sys.executable, "-S", "-W", "always", "-c", script]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True)
    return run.stdout.strip(), run.stderr


@pytest.mark.parametrize("binaries", [[], ["diagram" + OURS], ["counting/diagram" + FOREIGN]])
def test_a_kernel_that_was_not_built_is_no_cause_to_warn(binaries, tmp_path):
    assert load(tmp_path, binaries) == ("False", "")


def test_a_kernel_that_fails_to_load_warns_once_with_the_cause(tmp_path):
    verdict, warnings = load(tmp_path, ["counting/diagram" + OURS])
    assert verdict == "False" and warnings.count("RuntimeWarning") == 1
    assert "counting.diagram fails to load (ImportError: " in warnings and OURS in warnings
