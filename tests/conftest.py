import pytest
import sage_prompt  # noqa: F401  (starts either Sage in full)

import sage_another


def pytest_addoption(parser):
    parser.addoption("--long", action="store_true", help="run the whole exhaustive check")


@pytest.fixture(params=["kernel", "python"])
def either_path(request, monkeypatch):
    """Run a test with the kernel, and again as an install without a compiler would."""
    if request.param == "python":
        monkeypatch.setattr(sage_another.kernel, "_BUILT", False)
