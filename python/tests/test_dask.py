import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
from distributed import Client

from subspace_lab import SubspaceClustering, generate


def test_it_predicts_block_by_block_on_two_processes(importable):
    X, _ = generate(ambient=20, density=50)
    frame = pd.DataFrame(X).add_prefix("x")
    plain, named = SubspaceClustering().fit(X[::4]), SubspaceClustering().fit(frame[::4])
    with Client(n_workers=2, threads_per_worker=1, processes=True, dashboard_address=None, host="127.0.0.1"):
        blocks = da.from_array(X, chunks=((250, 0, 350), 7))
        assert isinstance(plain.predict(blocks), da.Array)
        assert np.array_equal(plain.predict(blocks).compute(), plain.predict(X))
        assert np.array_equal(plain.score_samples(blocks).compute(), plain.score_samples(X))
        # The estimator's own method also goes to the workers as any function does.
        mapped = blocks.rechunk(200).map_blocks(plain.predict, drop_axis=1, dtype=int)
        assert np.array_equal(mapped.compute(), plain.predict(X))
        parts = dd.from_pandas(frame[frame.columns[::-1]], npartitions=3)
        assert np.array_equal(named.predict(parts).compute(), named.predict(frame))
