import math

import numpy as np
import pytest
from scipy import stats

import outbreakgraph as og
from outbreakgraph.analytics.risk import uncertainty
from tests.risk.test_risk import ITALY


def test_a_periods_chance_of_an_import_and_a_scenario_on_the_same_draws(small):
    fixed = {"under_reporting_range": (10, 10), "occupancy_range": (1, 1), "to": "country:FRA"}
    period = og.risk(small, start="2020-02-22", end="2020-02-24", total=True, **fixed)
    assert period["probability"].tolist() == pytest.approx([1 - math.exp(-3 * 600 * ITALY)])
    untouched = og.risk(
        small, to="country:FRA", close="airport:BCN", uncertainty=True, seed=4
    ).iloc[0]
    assert untouched["probability"] == untouched["baseline_probability"]
    assert og.risk(small, under_reporting=20)["risk"].tolist() == pytest.approx(
        2 * og.risk(small)["risk"]
    )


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
