"""Edits in Python, and the file that passes them on."""

import pickle
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from subspace_lab import Analysis, SubspaceClustering, generate


@pytest.fixture
def fitted():
    return SubspaceClustering().fit(generate(subspaces=4)[0])


def test_edits_reach_the_labels_the_file_the_model_and_the_plot(fitted, tmp_path):
    X, y = generate(subspaces=4)
    work = fitted.analysis(names=[f"text {i}" for i in range(80)], y=y)
    work.rename("A", "cards")
    work.merge("B", "C")
    work.split("C")
    assert len(work.clusters) == 4
    work.undo()
    work.set_aside(np.arange(80) == 79)
    work.move([78], "cards")
    work.add(X[20:23] * 1.01, names="xyz")
    assert work.labels.tolist() == [0] * 20 + [2] * 40 + [3] * 18 + [0, -1] + [2] * 3
    assert [(own["letter"], own["name"], own["size"]) for own in work.clusters[:2]] == [
        ("C", None, 43),
        ("A", "cards", 21),
    ]
    assert work.map.shape == (83, 2)
    assert "cards" in "".join(ElementTree.fromstring(work.plot()).itertext())

    work.save(tmp_path / "result.json")
    for again in [Analysis.load(tmp_path / "result.json"), pickle.loads(pickle.dumps(work))]:
        assert again.table("points") == work.table("points")
    work.save_model(tmp_path / "cards.model")
    model = SubspaceClustering.load_model(tmp_path / "cards.model")
    assert (model.predict(X[[0, 20, 40]]).tolist(), model.cluster_names_) == ([0, 2, 2], {0: "cards"})


def test_a_wrong_edit_says_why_and_changes_nothing(fitted):
    work = fitted.analysis()
    for edit, words in [
        (lambda: work.merge("A", "Z"), "The clusters are A, B, C, D"),
        (lambda: work.move([80]), "rows from 0 to 79"),
        (lambda: work.set_aside([]), "No point"),
        (lambda: work.add(np.ones((2, 3))), "100 columns"),
        (work.undo, "no edit to undo"),
    ]:
        with pytest.raises(ValueError, match=words):
            edit()
    assert np.array_equal(work.labels, fitted.labels_)


def test_it_opens_the_edits_that_the_page_exported():
    work = Analysis.load(Path(__file__).parents[2] / "tests/fixtures/6c17f72/result.json")
    assert (work.cluster_names[0], len(work.labels)) == ("first/é:!", 56)


def test_what_is_edited_in_the_widget_is_in_the_model_and_in_the_next_view(fitted, tmp_path):
    elsewhere = fitted.analysis()
    elsewhere.rename("B", "rates")
    elsewhere.merge("B", "A")
    fitted.explore().work = elsewhere._core.for_page()
    assert fitted.explore().analysis.cluster_names == fitted.analysis().cluster_names == {0: "rates"}
    fitted.save_model(tmp_path / "my.model")
    assert SubspaceClustering.load_model(tmp_path / "my.model").n_clusters_ == 3
