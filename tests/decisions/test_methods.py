from itertools import product

import numpy as np
import pytest

from outbreakgraph.analytics.decisions import closures, growth, trade_off
from outbreakgraph.analytics.decisions.route_values import Entries, route_values


def entries_of(route, trip, risk, passengers, rebook):
    no_leg = np.full(len(route), -1)
    return Entries(np.array([no_leg, route, no_leg]), trip, risk, passengers, rebook)


def every_choice(count):
    return np.array(list(product([False, True], repeat=count)))


def random_entries(seed, routes):
    """Trips with a few ways in each, some of which no closure can reach."""
    random = np.random.default_rng(seed)
    return entries_of(
        route=random.integers(-1, routes, 60),
        trip=random.integers(0, 25, 60),
        risk=random.lognormal(0, 1.5, 60),
        passengers=random.uniform(50, 400, routes),
        rebook=random.choice([0.5, 1]),
    )


def removed_by_definition(entries, choices):
    """Trip by trip: those turned away, less those who rebook if a way is left."""
    is_closed = np.column_stack([choices, np.zeros(len(choices), bool)])[:, entries.routes[1]]
    removed = np.zeros(len(choices))
    for trip in set(entries.trip):
        own = entries.trip == trip
        staying_home = np.where(is_closed[:, own].all(axis=1), 1, 1 - entries.rebook)
        removed += is_closed[:, own] @ entries.risk[own] * staying_home
    return removed


@pytest.mark.parametrize("seed", range(12))
def test_the_best_of_independent_closures_equal_brute_force(seed):
    random = np.random.default_rng(seed)
    count = 12 if seed < 4 else 17
    passengers = random.uniform(50, 400, count)
    # Odd seeds are the hard kind: nearly the same risk a passenger on every route.
    risk = passengers * 1e-9 * (1 + random.random(count) * (1e-4 if seed % 2 else 5))
    budget = passengers.sum() * random.uniform(0.1, 0.6)
    every, each = every_choice(count), np.arange(count)
    chosen = closures.best(route_values(entries_of(each, each, risk, passengers, 0.5)), budget)
    assert risk[chosen].sum() == pytest.approx(
        (every @ risk)[every @ passengers <= budget].max(), rel=1e-10, abs=0
    )
    assert passengers[chosen].sum() <= budget


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize(("routes", "least"), [(12, 1 - 1e-10), (17, 0.95)])
def test_with_rebooking_few_routes_give_the_optimum_and_more_come_near_it(seed, routes, least):
    entries, every = random_entries(seed, routes), every_choice(routes)
    budget = entries.passengers.sum() * 0.35
    chosen = closures.best(route_values(entries), budget)
    optimum = removed_by_definition(entries, every[every @ entries.passengers <= budget]).max()
    (removed,) = removed_by_definition(entries, chosen[None])
    assert removed >= least * optimum and entries.passengers[chosen].sum() <= budget
    assert entries.removed_by_route(chosen).sum() == pytest.approx(removed)
    assert route_values(entries).removed(chosen) == pytest.approx(removed)


@pytest.mark.parametrize("seed", range(4))
def test_the_curve_never_falls_and_no_ban_lies_above_it(seed):
    entries = random_entries(seed, 40)
    ban = np.arange(40) % 5 == 0
    curve = trade_off.curve(entries, trade_off.choices(entries, 0.12, [ban]))
    assert (curve["removed_share"].diff()[1:] >= -1e-9).all()
    assert (curve["lost_share"] <= curve["budget"] + 1e-9).all()
    at_its_cost = curve[curve["budget"] >= entries.passengers[ban].sum() / entries.passengers.sum()]
    assert (
        at_its_cost["risk_removed"].iloc[0] >= removed_by_definition(entries, ban[None])[0] - 1e-9
    )


def test_halving_a_risk_that_doubles_weekly_gains_a_week():
    assert growth.delay_days(np.array([0.5, 0, 1]), np.log(2) / 7) == pytest.approx(
        [7, 0, np.nan], nan_ok=True
    )
    assert np.isnan(growth.delay_days(np.array([0.5]), -0.1)).all()


def test_spare_budget_is_not_spent_on_closures_that_remove_next_to_nothing():
    each = np.arange(4)
    risk, passengers = np.array([1, 0.01, 1e-6, 5]), np.array([10, 10, 10, 970.0])
    chosen = trade_off.choices(entries_of(each, each, risk, passengers, 0.5), 0.1, [])
    assert chosen[0.1].tolist() == [True, True, False, False]
