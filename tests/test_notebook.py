"""The example notebook runs in Jupyter."""

import json
import sys
from importlib.util import find_spec
from pathlib import Path

import nbformat
from nbclient import NotebookClient

ROOT = Path(__file__).parent.parent


def test_the_notebook_runs_and_shows_its_pictures_and_tables(tmp_path, monkeypatch):
    # Sage's kernel needs all of Sage. Its installed description may name another Python.
    kernel = "sage.repl.ipython_kernel" if find_spec("sage.all") else "ipykernel_launcher"
    command = [sys.executable, "-m", kernel, "-f", "{connection_file}"]
    folder = tmp_path / "kernels" / "sagemath"
    folder.mkdir(parents=True)
    description = {"argv": command, "display_name": "Sage", "env": {"PYTHONPATH": str(ROOT)}}
    (folder / "kernel.json").write_text(json.dumps(description))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))

    notebook = nbformat.read(ROOT / "examples" / "paper.ipynb", as_version=4)
    NotebookClient(notebook, timeout=120).execute(cwd=tmp_path)

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    shown = [output.data for output in outputs if "data" in output]
    assert sum("image/png" in data for data in shown) == 4
    assert sum("<table" in data.get("text/html", "") for data in shown) == 2
    assert [data for data in shown if " at 0x" in data["text/plain"]] == []
    printed = "".join(output.get("text", "") for output in outputs)
    assert "True after" in printed and printed.count("False") == 1
