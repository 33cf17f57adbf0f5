from itertools import product

import numpy as np
import pytest

from outbreakgraph.analytics.decisions import closures, growth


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
    assert growth.delay_days(np.array([0.5, 0, 1]), np.log(2) / 7) == pytest.approx(
        [7, 0, np.nan], nan_ok=True
    )
    assert np.isnan(growth.delay_days(np.array([0.5]), -0.1)).all()
