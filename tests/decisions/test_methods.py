from itertools import product

import networkx as nx
import numpy as np
import pytest
from scipy import stats
from scipy.sparse import csr_array

from outbreakgraph.analytics.decisions import closures
from outbreakgraph.analytics.risk import uncertainty
from outbreakgraph.analytics.travel import connections
from tests.references import exits_by_networkx


def test_connections_equal_a_tree_and_a_solve_for_each_origin():
    random = np.random.default_rng(0)
    flows = random.lognormal(0, 2, (40, 40)) * (random.random((40, 40)) < 0.08) * (1 - np.eye(40))
    flows[5] = 0  # a dead end
    exits = connections.journeys(csr_array(flows)).exits
    network = nx.from_numpy_array(flows, create_using=nx.DiGraph)
    expected = [
        exits_by_networkx(network, csr_array(flows), origin)
        if flows[origin].any()
        else np.zeros(40)
        for origin in range(40)
    ]
    np.testing.assert_allclose(exits, expected, atol=1e-8)


@pytest.mark.parametrize("seed", range(12))
def test_the_best_closures_equal_brute_force(seed):
    random = np.random.default_rng(seed)
    passengers = random.uniform(50, 400, 12)
    # Odd seeds are the hard kind: nearly the same risk a passenger on every route.
    risk = passengers * 1e-9 * (1 + random.random(12) * (1e-4 if seed % 2 else 5))
    budget = passengers.sum() * random.uniform(0.1, 0.6)
    every = np.array(list(product([False, True], repeat=12)))
    chosen, gap = closures.best(risk, passengers, budget)
    assert risk[chosen].sum() == pytest.approx(
        (every @ risk)[every @ passengers <= budget].max(), rel=1e-10, abs=0
    )
    assert passengers[chosen].sum() <= budget and gap == 0


def test_halving_a_risk_that_doubles_weekly_gains_a_week():
    assert closures.delay_days(np.array([0.5, 0, 1]), np.log(2) / 7) == pytest.approx(
        [7, 0, np.nan], nan_ok=True
    )
    assert np.isnan(closures.delay_days(np.array([0.5]), -0.1)).all()


def test_with_fixed_inputs_the_number_imported_is_poisson():
    expected = np.array([0, 0.01, 0.7, 12, 4000])
    found = uncertainty.importations(expected, uncertainty.Ranges((1, 1), (1, 1)).factors(0))
    assert found["probability"] == pytest.approx(stats.poisson.sf(0, expected))
    assert [found["low"].tolist(), found["high"].tolist()] == stats.poisson.ppf(
        [[0.025], [0.975]], expected
    ).tolist()


def test_with_ranges_it_matches_a_plain_simulation():
    random = np.random.default_rng(0)
    counts = random.poisson(
        30 * 2 ** random.uniform(-1, 1, 10**6) * random.uniform(0.8, 1.2, 10**6)
    )
    found = uncertainty.importations(
        np.array([30.0]), uncertainty.Ranges((0.5, 2), (0.8, 1.2)).factors(0)
    )
    assert [found["low"][0], found["high"][0]] == pytest.approx(
        np.quantile(counts, [0.025, 0.975]), abs=1
    )
