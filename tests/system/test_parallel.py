from pathlib import Path

import pandas as pd
import pytest
from threadpoolctl import ThreadpoolController

import outbreakgraph as og
from outbreakgraph.system.parallel import run_parts

# A cluster uses the processor even while idle, so it lives only for these tests.
pytestmark = pytest.mark.xdist_group("_scratch")


@pytest.fixture(scope="module")
def cluster():
    """A real Dask cluster of two worker processes, on loopback."""
    from distributed import LocalCluster

    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        yield cluster.scheduler_address


def test_a_cluster_gives_the_same_results_as_local_cores(waves, cluster):
    for analysis, table, settings in [
        (og.comovement, "series", {"null_graphs": 200, "start": "2021-03-01"}),
        (og.transmission, "growth", {"null_graphs": 20, "infer": True}),
        (og.arrivals, None, {"backtest": True, "end": "2021-01-05"}),
        (og.space, "parameters", {"start": "2021-03-01", "warm_up": 20, "draws": 20, "chains": 2}),
    ]:
        results = []
        for scheduler in (None, cluster):
            result = analysis(waves, seed=5, scheduler=scheduler, **settings)
            results.append(getattr(result, table) if table else result)
            for saved in (waves.home / "fits").glob("*.npz"):
                saved.unlink()
        pd.testing.assert_frame_equal(*results, check_exact=True)


def test_a_seed_gives_the_same_simulation_on_a_cluster(waves, cluster):
    headline = {
        "origin": "Italy=300",
        "disease": "covid-19",
        "date": "2026-03-01",
        "days": 56,
        "runs": 64,
    }
    here, there = (og.simulate(waves, scheduler=where, **headline) for where in (None, cluster))
    pd.testing.assert_frame_equal(here.weekly, there.weekly, check_exact=True)
    pd.testing.assert_frame_equal(here.arrivals, there.arrivals, check_exact=True)


def test_a_lost_worker_costs_only_time(cluster, tmp_path):
    def square(number, marker):
        import os

        if number == 3 and not Path(marker).exists():
            Path(marker).touch()
            os._exit(1)
        return number**2

    assert run_parts(square, [(n, str(tmp_path / "died")) for n in range(6)], cluster) == [
        0,
        1,
        4,
        9,
        16,
        25,
    ]
    assert (tmp_path / "died").exists()


def test_an_error_in_a_part_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        run_parts(divmod, [(1, 1), (1, 0)])


def test_parts_have_one_blas_thread_and_the_caller_gets_its_own_back():
    blas = ThreadpoolController().select(user_api="blas")

    def threads():
        return {library["num_threads"] for library in blas.info()}

    def nested():
        return run_parts(threads, [()])[0] | threads()

    with blas.limit(limits=2):
        before = threads()
        assert all(found <= {1} for found in run_parts(nested, [(), ()]))
        with pytest.raises(ZeroDivisionError):
            run_parts(divmod, [(1, 0)])
        assert threads() == before
