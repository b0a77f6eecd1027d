"""The notebooks run, and the page is written. tests/web/python.test.js opens that page in a browser."""

import os
import pickle
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from subspace_lab import SubspaceClustering, generate


@pytest.mark.parametrize(("name", "last"), [("homework", "(95% interval)"), ("research", "'ccr': 0.")])
def test_an_example_runs_to_its_last_result(name, last, importable, monkeypatch):
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    notebook = nbformat.read(Path(__file__).parents[2] / "examples" / f"{name}.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert last in outputs[-1]["data"]["text/plain"]


def test_after_a_pickle_the_page_needs_the_points(tmp_path):
    X, _ = generate()
    fitted = SubspaceClustering().fit(X)
    again = pickle.loads(pickle.dumps(fitted))
    with pytest.raises(ValueError, match="Give those of the fit as X"):
        again.explore()
    with pytest.raises(ValueError, match="one name for each"):
        fitted.explore(names=["a"])
    assert again.explore(X=X).page == fitted.explore().page
