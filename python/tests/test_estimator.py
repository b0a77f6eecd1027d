import copy
import inspect
import io
import pickle
import signal
import subprocess
import sys
import threading
import tracemalloc
from typing import get_args

import joblib
import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import sparse
from sklearn.base import clone
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import Normalizer
from sklearn.utils.estimator_checks import check_estimator

from subspace_lab import SubspaceClustering, SubspaceWarning, generate, rates
from subspace_lab._options import Options

pytestmark = pytest.mark.filterwarnings("ignore::subspace_lab.SubspaceWarning")

X, y = generate(ambient=20, affinity=0.7, density=8)
NAMES = [f"x{j}" for j in range(X.shape[1])]
METHODS = get_args(Options.__annotations__["method"])


@pytest.mark.parametrize("options", [{}, {"method": "k-means"}], ids=str)
def test_scikit_learns_own_checks(options):
    assert {check["status"] for check in check_estimator(SubspaceClustering(**options))} <= {"passed", "skipped"}


@pytest.mark.parametrize("method", METHODS)
def test_each_method_gives_the_commands_bits(method, command, tmp_path):
    np.save(tmp_path / "points.npy", X)
    np.save(tmp_path / "new.npy", new := X[::3] + 0.01)
    flags = ["--method", method, "--sigma", 0.2, "--coefficients", "--save-model", tmp_path / "theirs"]
    expected = command("cluster", tmp_path / "points.npy", *flags)
    fitted = SubspaceClustering(method=method, sigma=0.2).fit(X)
    assert fitted.labels_.tolist() == expected["labels"]
    for matrix, name in [(fitted.representation_matrix_, "coefficients"), (fitted.first_step_matrix_, "first_step")]:
        assert dict(matrix.todok().items()) == {(i, j): value for i, j, value in expected[name]}
    assert (fitted.verdict_, fitted.result_["warnings"]) == (expected.get("verdict"), expected["warnings"])
    if method == "auto":
        assert fitted.confidence_.tolist() == expected["structure"]["confidence"]
        assert [{**level, "labels": level["labels"].tolist()} for level in fitted.levels_] == expected["levels"]
    fitted.save_model(tmp_path / "ours")
    assert (tmp_path / "ours").read_bytes() == (tmp_path / "theirs").read_bytes()
    placed = command("predict", tmp_path / "theirs", tmp_path / "new.npy")
    assert fitted.predict(new).tolist() == placed["labels"]
    assert (-SubspaceClustering.load_model(tmp_path / "theirs").score_samples(new)).tolist() == placed["novelty"]


def test_every_parameter_is_documented():
    assert all(f"{name} : " in SubspaceClustering.__doc__ for name in inspect.signature(SubspaceClustering).parameters)


def test_the_affinity_is_made_from_the_representation():
    fitted = SubspaceClustering(sigma=0.2).fit(X)
    rows = abs(Normalizer().transform(fitted.representation_matrix_))
    assert abs(fitted.affinity_matrix_ - rows - rows.T).max() < 1e-15


def test_storage_does_not_change_the_result():
    single = X.astype(np.float32)
    packed = np.zeros(len(X), [("flag", "i1"), ("values", "f8", X.shape[1])])
    packed["values"] = single
    expected = SubspaceClustering(sigma=0.2).fit(single.astype(float)).representation_matrix_
    for points in [
        single,
        np.asfortranarray(single),
        np.repeat(single, 2, axis=1)[:, ::2],
        single.astype(">f4"),
        packed["values"],
        single.tolist(),
        sparse.csc_array(single),
        sparse.coo_matrix(single),
        pd.DataFrame(single, columns=NAMES),
        pl.DataFrame(single, schema=NAMES),
    ]:
        assert (SubspaceClustering(sigma=0.2, n_jobs=1).fit(points).representation_matrix_ != expected).nnz == 0


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_python_makes_no_copy_of_an_array(kind, order):
    points = np.asarray(generate(ambient=5000)[0], kind, order=order)
    tracemalloc.start()
    SubspaceClustering(3, method="tsc").fit(points)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < points.nbytes / 4


@pytest.mark.parametrize("frame", [lambda own: pd.DataFrame(own, columns=NAMES), lambda own: pl.DataFrame(own, NAMES)])
def test_columns_are_matched_by_name(frame):
    fitted = SubspaceClustering().fit(frame(X))
    assert fitted.feature_names_in_.tolist() == NAMES
    assert np.array_equal(fitted.score_samples(frame(X + 0.01)[NAMES[::-1]]), fitted.score_samples(frame(X + 0.01)))
    with pytest.raises(ValueError, match="x0"):
        fitted.predict(frame(X)[NAMES[1:]])


def test_it_survives_clone_pickle_and_joblib_in_a_pipeline():
    steps = clone(make_pipeline(Normalizer(), SubspaceClustering())).set_params(subspaceclustering__lambda_=0.1)
    labels = steps.set_params(subspaceclustering__method="lasso").fit_predict(X)
    assert rates(y, labels)["ccr"] == 1
    joblib.dump(steps, stored := io.BytesIO())
    for again in [pickle.loads(pickle.dumps(steps)), joblib.load(io.BytesIO(stored.getvalue())), copy.deepcopy(steps)]:
        assert np.array_equal(again.predict(X), labels)
        assert (again[-1].affinity_matrix_ != steps[-1].affinity_matrix_).nnz == 0
    assert steps[-1]._kept.model().to_bytes() in pickle.dumps(steps)


@pytest.mark.parametrize("rounds", [1, 3])
def test_a_function_as_the_weights_agrees_with_its_formula(rounds):
    formula, function = (
        SubspaceClustering(3, sigma=0.3, weights=rule, rounds=rounds).fit(X).representation_matrix_
        for rule in ["2 * exp(-5 * abs(c))", lambda c: 2 * np.exp(-5 * abs(c))]
    )
    assert formula.nnz == function.nnz > len(X) and abs(formula - function).max() < 1e-9


def test_a_function_sees_all_of_a_points_coefficients():
    seen = []
    fitted = SubspaceClustering(3, sigma=0.3, weights=lambda c: seen.append(c) or 1, n_jobs=1).fit(X)
    assert np.array_equal(seen, fitted.first_step_matrix_.toarray())
    plain = SubspaceClustering(3, sigma=0.3, method="two-step").fit(X)
    assert abs(fitted.representation_matrix_ - plain.representation_matrix_).max() < 1e-9


@pytest.mark.parametrize(
    ("options", "points", "kind", "message"),
    [
        ({"method": "best"}, X, ValueError, "method must be one of l1, lasso"),
        ({"n_clusters": 2.5}, X, ValueError, "clusters must be a whole number"),
        ({"sigma": float("nan")}, X, ValueError, "sigma"),
        ({"missing": "fill"}, X, ValueError, "read"),
        ({}, 0 * X, ValueError, "zero"),
        ({"sigma": 0.2, "weights": "1 +"}, X, ValueError, "character 4"),
        ({"weights": abs}, X, ValueError, "needs the method reweighted"),
        ({"sigma": 0.2, "weights": lambda c: c[1:]}, X, ValueError, "95 weights for 96 rows"),
        ({"sigma": 0.2, "weights": lambda c: c - 1}, X, ValueError, "at least 0"),
        ({"sigma": 0.2, "weights": lambda c: 1 / 0}, X, ZeroDivisionError, "division"),
    ],
)
def test_bad_input_names_its_cause_and_loses_nothing(options, points, kind, message):
    fitted = SubspaceClustering(3, method="tsc").fit(X)
    labels = fitted.labels_.copy()
    with pytest.raises(kind, match=message):
        fitted.set_params(**{"method": None, **options}).fit(points)
    assert np.array_equal(fitted.set_params(missing=None).predict(X), labels)


def test_gaps_can_be_kept():
    points, truth = generate(hidden=0.3)
    assert rates(truth, SubspaceClustering(missing="keep").fit_predict(points))["ccr"] == 1


def test_warnings_are_pythons_and_progress_is_shown_on_request(capsys):
    with pytest.warns(SubspaceWarning, match="ignores the option sigma") as caught:
        SubspaceClustering(3, method="tsc", sigma=0.1).fit(X)
    assert (caught[0].message.code, caught[0].filename, capsys.readouterr().err) == ("ignored-option", __file__, "")
    SubspaceClustering(3, method="tsc", verbose=True).fit(X)
    assert capsys.readouterr().err.endswith("100%\n")


def test_other_threads_run_meanwhile():
    """The rule waits for another thread, which could never run if the fit held the interpreter."""
    asked, answered = threading.Event(), threading.Event()
    threading.Thread(target=lambda: asked.wait() and answered.set(), daemon=True).start()
    SubspaceClustering(3, sigma=0.2, weights=lambda c: asked.set() or float(answered.wait(60))).fit(X)
    assert answered.is_set()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such signal")
def test_ctrl_c_stops_a_fit_that_would_take_minutes(importable):
    script = """import subspace_lab as lab
X, _ = lab.generate(density=10000, ambient=50)
try: lab.SubspaceClustering(3, sigma=0.01, verbose=True, n_jobs=1).fit(X)
except KeyboardInterrupt: print(lab.SubspaceClustering(3, method="tsc").fit(X[::1000]).n_clusters_)"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as child:
        child.stderr.read(5)
        child.send_signal(signal.SIGINT)
        assert child.communicate(timeout=60)[0] == b"3\n"
