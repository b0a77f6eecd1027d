import io
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn.linear_model import Lasso
from sklearn.metrics import adjusted_rand_score, normalized_mutual_info_score

from subspace_lab import (
    SubspaceClustering,
    SubspaceWarning,
    compare,
    generate,
    rates,
    read,
    spectral_cut,
    weighted_lasso,
)

X, y = generate(affinity=0.9, sigma=0.3)


def test_the_generator_and_the_reader_agree_with_the_command(command, tmp_path):
    path = tmp_path / "points.csv"
    path.write_text(command("generate", "--dims", "2,3", "--hidden", 0.1, "--outliers", 0.2, "--seed", 4, parse=str))
    points, labels = generate(dims=[2, 3], hidden=0.1, outliers=0.2, seed=4)
    found = read(path, missing="keep", skip=["x1"])
    assert np.array_equal(found.points, points[:, 1:], equal_nan=True) and np.array_equal(found.labels, labels)
    assert found.columns[0] == "x2" and any("gaps" in note for note in found.notes)
    for call, message in [
        (lambda: read(path, skip=["none"]), "none"),
        (lambda: read(tmp_path / "none"), "Check the path"),
    ]:
        with pytest.raises(ValueError, match=message):
            call()
    with pytest.raises(ValueError, match='no option "colour"'):
        generate(colour=3)


def test_the_reader_keeps_the_files_own_storage(tmp_path):
    np.save(tmp_path / "single.npy", X.astype(np.float32))
    sparse.save_npz(tmp_path / "sparse.npz", thin := sparse.csr_matrix(X * (abs(X) > 0.2)))
    assert np.array_equal(read(tmp_path / "single.npy").points, X.astype(np.float32))
    assert (read(tmp_path / "sparse.npz").points != sparse.csr_array(thin)).nnz == 0


def test_the_rates_are_the_commands_and_scikit_learns(command, tmp_path):
    pd.DataFrame(X).add_prefix("x").assign(label=y).to_csv(tmp_path / "points.csv", index=False)
    expected = command("cluster", tmp_path / "points.csv", "--sigma", 0.3, "--clusters", 3)
    fitted = SubspaceClustering(3, sigma=0.3).fit(X)
    found = rates(np.array(["a", "b", "c"])[y], fitted.labels_, fitted.representation_matrix_)
    assert found.pop("connectivity").tolist() == expected["connectivity"]
    assert found.items() <= expected["metrics"].items() and found["ccr"] < 1
    assert found["ari"] == pytest.approx(adjusted_rand_score(y, fitted.labels_))
    assert found["nmi"] == pytest.approx(normalized_mutual_info_score(y, fitted.labels_))
    with pytest.raises(ValueError, match="59 found"):
        rates(y, y[1:])


def test_the_weighted_lasso_is_scikit_learns_on_rescaled_rows():
    weights = np.random.default_rng(0).uniform(0.2, 2, len(X) - 1)
    theirs = Lasso(0.05 / X.shape[1], fit_intercept=False, tol=1e-12, max_iter=10**5).fit(X[1:].T / weights, X[0])
    assert weighted_lasso(X[1:], X[0], 0.05, weights) == pytest.approx(theirs.coef_ / weights, abs=1e-8)


def test_the_cut_of_a_methods_graph_gives_its_labels():
    fitted = SubspaceClustering(3, method="lasso").fit(X)
    for graph in [fitted.affinity_matrix_, fitted.affinity_matrix_.toarray()]:
        assert np.array_equal(spectral_cut(graph, 3), fitted.labels_)
    for bad in [fitted.representation_matrix_, -fitted.affinity_matrix_, np.full((3, 3), np.nan), np.ones((2, 3))]:
        with pytest.raises(ValueError):
            spectral_cut(bad)
    with pytest.raises(ValueError):
        spectral_cut(np.ones((3, 3)), 4)


def test_the_table_of_methods_is_the_commands(command, tmp_path):
    pd.DataFrame(X).add_prefix("x").assign(label=y).to_csv(path := tmp_path / "points.csv", index=False)
    flags = ["--methods", "reweighted,ensc,k-means", "--seeds", 2, "--lambda", 0.1]
    theirs = pd.read_csv(io.StringIO(command("compare", path, *flags, parse=str)))
    table = compare({"mine": (X, y)}, methods=["reweighted", "ensc", "k-means"], seeds=2, lambda_=0.1)
    left_out = ["data", "seconds_mean", "seconds_sd", "group", "difference", "difference_low", "difference_high"]
    ours = pd.DataFrame(table.rows).drop(columns=left_out)
    pd.testing.assert_frame_equal(ours, theirs.drop(columns=left_out), check_dtype=False, rtol=1e-14)
    assert "| mine" in table.markdown and "\\begin{tabular}" in table.latex
    with pytest.warns(SubspaceWarning, match="lsr was not run"):
        compare(X, y, methods=["lsr"], lambda_=0)


def test_ones_own_methods_join_the_table(tmp_path):
    from sklearn.cluster import KMeans

    def cosines(points):
        return (points @ points.T) ** 8

    methods = {
        "graph": cosines,
        "sklearn": KMeans(),
        "truth": lambda _: y,
        "loose": {"method": "lasso", "lambda_": 0.9},
    }
    rows = {row["method"]: row for row in compare(X, y, methods=methods, seeds=1).rows}
    assert rows["truth"]["ccr_mean"] == 1 and rows["sklearn"]["clusters_mean"] == 3
    assert rows["graph"]["ccr_mean"] == rates(y, spectral_cut(cosines(X), 3))["ccr"]
    assert rows["loose"]["settings"].startswith("lambda 0.9")
    with pytest.raises(ZeroDivisionError):
        compare(X, y, methods=[lambda _: 1 / 0])

    for k in range(2):
        pd.DataFrame(X).add_prefix("x").assign(label=y).to_csv(tmp_path / f"{k}.csv", index=False)
    table = compare(tmp_path, methods=["lsr", cosines], sweep={"lambda_": [0.1, 1]})
    assert [row["cases"] for row in table.rows] == [2, 2, 2] and "<polyline" in table.svg


def test_the_packages_own_command_starts_without_scikit_learn(command, importable):
    script = "import sys; from subspace_lab._core import command; code = command(); sys.exit(code + ('numpy' in sys.modules))"
    run = lambda *words: subprocess.run(
        [sys.executable, "-c", script, *words], capture_output=True, text=True, check=False
    )
    assert (run("generate").stdout, run("generate").returncode) == (command("generate", parse=str), 0)
    assert run("cluster", "no such file").returncode == 2
