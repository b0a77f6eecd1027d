"""The notebooks run, and the page is written. tests/web/python.test.js opens that page in a browser."""

import ast
import os
import pickle
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from subspace_lab import SubspaceClustering, generate


@pytest.fixture
def last_output(importable, monkeypatch):
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")

    def run(name):
        notebook = nbformat.read(Path(__file__).parents[2] / "examples" / f"{name}.ipynb", as_version=4)
        NotebookClient(notebook, timeout=300).execute()
        return [output for cell in notebook.cells for output in cell.get("outputs", [])][-1]["data"]["text/plain"]

    return run


def test_the_homework_runs_to_its_interval(last_output):
    assert "(95% interval)" in last_output("homework")


def test_the_research_notebook_places_its_new_points_well(last_output):
    assert ast.literal_eval(last_output("research"))["ccr"] > 0.7


def test_saving_replaces_only_a_file_of_its_own_kind(tmp_path):
    fitted = SubspaceClustering().fit(generate()[0])
    for save, name in [(fitted.save_model, "my.model"), (fitted.to_html, "page.html")]:
        path = tmp_path / name
        path.write_text("<!doctype html> my notes")
        with pytest.raises(FileExistsError, match="would overwrite"):
            save(path)
        assert path.read_text() == "<!doctype html> my notes"
        path.unlink()
        save(path)
        path.chmod(0o600)
        save(path)
        assert path.stat().st_mode & 0o777 == 0o600


@pytest.mark.skipif(sys.platform == "win32", reason="it limits the size of files")
def test_a_full_disk_leaves_the_earlier_file_whole(tmp_path):
    import resource

    fitted = SubspaceClustering().fit(generate()[0])
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    for save, name in [(fitted.save_model, "my.model"), (fitted.to_html, "page.html")]:
        save(tmp_path / name)
        before = (tmp_path / name).read_bytes()
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
        try:
            with pytest.raises(OSError, match="cannot be saved"):
                save(tmp_path / name)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        assert (tmp_path / name).read_bytes() == before
    assert len(list(tmp_path.iterdir())) == 2


def test_after_a_pickle_the_page_needs_the_points(tmp_path):
    X, _ = generate()
    fitted = SubspaceClustering().fit(X)
    again = pickle.loads(pickle.dumps(fitted))
    with pytest.raises(ValueError, match="Give those of the fit as X"):
        again.explore()
    with pytest.raises(ValueError, match="one name for each"):
        fitted.explore(names=["a"])
    assert again.explore(X=X).page == fitted.explore().page
