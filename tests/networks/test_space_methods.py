import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from llvmlite.binding import get_host_cpu_features
from scipy.linalg import orthogonal_procrustes
from scipy.special import expit
from scipy.stats import iqr

from outbreakgraph.analytics.networks.space import chain, diagnostics, swaps, tallies
from outbreakgraph.analytics.networks.space.curvature import Curvature
from outbreakgraph.analytics.networks.space.hamiltonian import transition
from outbreakgraph.analytics.networks.space.kernel import UNSEEN
from outbreakgraph.analytics.networks.space.metric import Metric
from outbreakgraph.analytics.networks.space.posterior import (
    Likelihood,
    Networks,
    Point,
    log_prior,
    prior_by_logs,
    walk_squares,
)
from outbreakgraph.analytics.networks.space.splice import splice
from tests.networks import metropolis


def simulated(days, places, beta, tau, sigma, seed=0):
    random = np.random.default_rng(seed)
    z = np.cumsum(random.normal(0, [[[tau]], *[[[sigma]]] * (days - 1)], (days, places, 2)), axis=0)
    distance = np.linalg.norm(z[:, :, None] - z[:, None], axis=3)
    upper = np.triu(random.random(distance.shape) < expit(beta * (2 - distance * 2 * places)), 1)
    return (upper | upper.transpose(0, 2, 1)).astype(np.int8), distance


def float64_likelihood(links, positions, logs):
    slopes = np.exp(-logs[1:]) if len(logs) > 1 else np.ones(positions.shape[2])
    distance = np.linalg.norm(positions[..., None] - positions[:, :, None], axis=1)
    logit = np.exp(logs[0]) - distance * (slopes + slopes[:, None]) / 2
    return np.triu((links * logit - np.logaddexp(0, logit)) * (links != UNSEEN), 1).sum()


@pytest.mark.parametrize("free", [False, True])
def test_the_kernel_matches_a_float64_reference_and_its_finite_differences(free):
    random = np.random.default_rng(1)
    links, _ = simulated(19, 9, 1.0, 0.08, 0.02)
    links[3, 2, 5] = UNSEEN
    point = Point(random.normal(0, 2, (19, 2, 9)), random.normal(0, 0.4, 1 + 9 * free), np.ones(2))
    point.positions[:, :, 0] += 300  # so far away that exp must not overflow or underflow
    with ThreadPoolExecutor(2) as pool:
        fit = Likelihood(Networks.of(links), pool, 2)(point)
    assert fit.value == pytest.approx(
        float64_likelihood(links, point.positions, point.logs), rel=2e-6
    )
    for array, gradient in ((point.positions, fit.by_positions), (point.logs, fit.by_logs)):
        for index in np.ndindex(array.shape):
            ends = []
            for step in (1e-5, -2e-5):
                array[index] += step
                ends.append(float64_likelihood(links, point.positions, point.logs))
            array[index] += 1e-5
            assert gradient[index] == pytest.approx((ends[0] - ends[1]) / 2e-5, abs=2e-4, rel=1e-4)


def test_the_kernel_is_right_where_links_are_all_but_certain():
    links, _ = simulated(3, 8, 1.0, 0.08, 0.02)
    point = Point(np.random.default_rng(0).normal(0, 100, (3, 2, 8)), np.log([200]), np.ones(2))
    expected = float64_likelihood(links, point.positions, point.logs)
    assert Likelihood(Networks.of(links))(point).value == pytest.approx(expected, rel=2e-6)


def drawn_from_the_priors(random, days, places, free):
    """A point, written out from the model's statement in the paper's coordinates, and its links."""
    beta = abs(random.normal(0, 10))
    weights = random.exponential(size=places) if free else np.ones(places)
    variances = np.array([1, 0.1]) / places**2 / random.gamma(2, size=2)
    steps = np.sqrt(variances[np.minimum(np.arange(days), 1), None, None])
    z = np.cumsum(random.normal(0, steps, (days, 2, places)), axis=0)
    distance, reach = np.linalg.norm(z[..., None] - z[:, :, None], axis=1), weights.sum() / weights
    links = random.random(distance.shape) < expit(beta * (2 - distance * (reach + reach[:, None])))
    stretch, logs = 2 * beta * weights.sum(), np.log([2 * beta, *weights[: places * free]])
    return Point(z * stretch, logs, variances * stretch**2), links.astype(np.int8)


@pytest.mark.parametrize("free", [False, True])
def test_transitions_leave_the_joint_distribution_of_parameters_and_links_as_it_is(free):
    """Geweke's idea: a draw from the priors is a draw from the posterior of its own links."""
    random, changes = np.random.default_rng(0), []
    ridge = np.array([[26.0, -24], [-24, 26]])
    curvature = Curvature(np.full((3, 4), 0.2), np.full(1 + 4 * free, 30.0), ridge)
    for _ in range(800):
        first, links = drawn_from_the_priors(random, 3, 4, free)
        likelihood = Likelihood(Networks.of(links))
        point, fit = first, likelihood(first)
        for _ in range(5):
            point, fit, _ = transition(likelihood, point, fit, curvature, 0.3, 6, random)
        before, after = ([*np.log(p.parameters), p.logs[-1]] for p in (first, point))
        changes.append([*np.subtract(after, before), fit.value - likelihood(first).value])
    spread = np.std(changes, axis=0)
    assert (spread > 0.2).all()
    assert (np.abs(np.mean(changes, axis=0)) < 3.5 * spread / np.sqrt(len(changes))).all()


def test_swaps_move_quiet_places_far_and_leave_the_joint_distribution_as_it_is():
    """By the same idea. Twenty days reach across two of the kernel's blocks."""
    random, variances, changes, moved = np.random.default_rng(0), np.array([64.0, 2.0]), [], []
    for _ in range(400):
        z = np.cumsum(random.normal(0, [[[8]], *[[[2**0.5]]] * 19], (20, 2, 10)), axis=0)
        distance = np.linalg.norm(z[..., None] - z[:, :, None], axis=1)
        links = (random.random(distance.shape) < expit(1.5 - distance)).astype(np.int8)
        networks, first = Networks.of(links), Point(z, np.log([1.5]), variances)
        last = swaps.exchanged(networks, swaps.exchanged(networks, first, random), random)
        before, after = (
            [float64_likelihood(links, p.positions, p.logs), walk_squares(p.positions)[1]]
            for p in (first, last)
        )
        changes.append(np.subtract(after, before))
        moved.append((np.linalg.norm(last.positions[0] - z[0], axis=0) > 2).mean())
    assert np.mean(moved) > 0.1
    error = np.std(changes, axis=0) / np.sqrt(len(changes))
    assert (np.abs(np.mean(changes, axis=0)) < 3.5 * error).all()


def test_no_swap_is_tried_where_held_out_pairs_tell_the_places_apart():
    links, point = np.zeros((4, 3, 3), np.int8), Point(np.zeros((4, 2, 3)), np.zeros(1), np.ones(2))
    assert swaps.are_possible(Networks.of(links), point)
    links[1, 0, 2] = UNSEEN
    assert not swaps.are_possible(Networks.of(links), point)


@pytest.mark.parametrize("free", [False, True])
def test_the_rough_gradient_is_near_the_exact_one(free):
    random = np.random.default_rng(1)
    likelihood = Likelihood(Networks.of(simulated(20, 30, 1.0, 0.03, 0.005)[0]))
    point = Point(
        random.normal(0, 2, (20, 2, 30)), random.normal(0, 0.4, 1 + 30 * free), np.ones(2)
    )
    point.positions[:, :, 0] += 300
    for rough, exact in zip(likelihood(point, exact=False)[1:], likelihood(point)[1:], strict=True):
        assert np.linalg.norm(rough - exact) < 0.01 * np.linalg.norm(exact)


LANES = """
import numpy as np
from numba import njit
from outbreakgraph.analytics.networks.space.lanes import inverse, inverse_sqrt, load, store

@njit
def both(rows):
    store(rows, 1, inverse(load(rows, 0)))
    store(rows, 2, inverse_sqrt(load(rows, 0)))

rows = np.tile(np.geomspace(1e-20, 1e18, 16, dtype=np.float32), (3, 1))
both(rows)
np.testing.assert_allclose(rows[1:], rows[0].astype(float) ** [[-1], [-0.5]], rtol=4e-7)
"""


@pytest.mark.parametrize(
    "features", ["", *["+avx"] * ("+avx," in get_host_cpu_features().flatten())]
)
def test_plainer_processors_get_the_same_arithmetic(features):
    processor = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": features}
    done = subprocess.run(
        [sys.executable, "-c", LANES], env=os.environ | processor, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


def test_the_priors_have_the_gradient_of_their_own_value():
    random = np.random.default_rng(2)
    point = Point(random.normal(0, 1, (4, 2, 5)), random.normal(0, 0.3, 6), np.array([2.0, 0.5]))
    pull, no_links = np.zeros((2, 4, 10), np.float32)
    Metric.of(np.ones((4, 5)), point.variances).leap(point.positions, pull, no_links, 1.0, 0.0)
    along = random.normal(size=point.positions.shape), random.normal(size=6)
    up, down = (
        log_prior(Point(point.positions + h * along[0], point.logs + h * along[1], point.variances))
        for h in (1e-5, -1e-5)
    )
    expected = (
        pull.ravel() @ along[0].ravel() + prior_by_logs(point.logs, point.variances, 5) @ along[1]
    )
    assert (up - down) / 2e-5 == pytest.approx(expected, rel=1e-5)


def test_the_metric_solves_the_walks_precision_plus_the_curvature():
    curvature, momentum = np.random.default_rng(0).random((2, 5, 1))
    differences = np.diff(np.eye(5), axis=0)
    dense = differences.T @ differences / 0.5 + np.diag(curvature[:, 0] + [1 / 4, 0, 0, 0, 0])
    metric, moved = Metric.of(curvature, np.array([4, 0.5])), np.zeros((5, 2))
    both, velocity = np.tile(momentum, 2).astype(np.float32), np.linalg.solve(dense, momentum)
    metric.leap(moved, both, np.zeros_like(both), 0.0, 1.0)
    np.testing.assert_allclose(moved[:, :1], velocity, rtol=1e-5)
    assert metric.kinetic_energy(both) == pytest.approx((momentum * velocity).sum(), rel=1e-5)


def test_the_good_halves_of_two_arrangements_are_spliced_into_the_whole():
    random = np.random.default_rng(0)
    truth = np.cumsum(random.normal(0, [[[3.0]], *[[[0.5]]] * 29], (30, 2, 40)), axis=0)
    distance = np.linalg.norm(truth[..., None] - truth[:, :, None], axis=1)
    links = (random.random(distance.shape) < expit(2 - distance)).astype(np.int8)
    early, late = truth.copy(), truth[:, ::-1] + 7  # mirrored and shifted
    early[20:], late[:10] = early[20:, :, ::-1], late[:10, :, ::-1]  # places are mixed up
    networks, variances = Networks.of(links), np.array([9, 0.25])
    by_day = [Likelihood(networks)(Point(z, np.log([2]), variances)).by_day for z in (early, late)]
    joined = splice(np.array([early, late]), np.array(by_day), networks.degrees, variances)
    np.testing.assert_allclose(joined, truth, atol=1e-9)


def test_the_curvature_is_the_links_fisher_information():
    positions = np.random.default_rng(0).normal(0, 3, (2, 2, 7))
    chance = expit(1.5 - np.linalg.norm(positions[..., None] - positions[:, :, None], axis=1))
    variance = chance * (1 - chance) * (1 - np.eye(7))
    found = Curvature.at(Point(positions, np.log([1.5]), np.ones(2)))
    np.testing.assert_allclose(found.of_positions, variance.sum(axis=2) / 2, rtol=1e-3)


def test_a_search_over_an_odd_number_of_days_is_the_same_wherever_it_is_interrupted():
    networks = Networks.of(simulated(19, 12, beta=1.2, tau=0.06, sigma=0.008)[0])
    plan = chain.Plan(1, 200, 16, False, 0)
    whole = chain.advance(networks, plan, 0, None, plan.search)
    in_parts = None
    for until in range(1, plan.search + 1):
        in_parts = chain.advance(networks, plan, 0, in_parts, until)
    np.testing.assert_array_equal(in_parts.point.positions, whole.point.positions)
    assert np.isfinite(whole.point.positions).all()


def test_known_parameters_and_distances_are_recovered():
    links, distance = simulated(40, 40, beta=1.2, tau=0.03, sigma=0.004)
    plan = chain.Plan(1, 400, 300, False, 0)
    done = chain.advance(Networks.of(links), plan, 0, None, plan.length)
    draws = done.trace[:, :3]
    assert (np.abs(draws.mean(axis=0) - [1.2, 0.03, 0.004]) < 3.5 * draws.std(axis=0)).all()
    found = tallies.pooled([done.tallies]).pairs[0]
    assert np.corrcoef(found.ravel(), distance[:, *np.triu_indices(40, 1)].ravel())[0, 1] > 0.95


def standard_error(draws):
    """Of a chain's mean, from the means of twenty batches."""
    return draws.reshape(20, -1, draws.shape[1]).mean(axis=1).std(axis=0, ddof=1) / np.sqrt(20)


@pytest.mark.parametrize("free", [False, True])
def test_the_posterior_is_that_of_the_papers_metropolis_scheme(free):
    links, _ = simulated(3, 5, beta=1.0, tau=0.15, sigma=0.06, seed=3)
    expected = metropolis.sample(links, free, 155_000)[5000:]
    plan = chain.Plan(1, 600, 8000, free, 0)
    done = chain.advance(Networks.of(links), plan, 0, None, plan.length)
    pooled = tallies.pooled([done.tallies])
    found, reference = np.log(done.trace[:, :3]), np.log(expected[:, :3])
    error = np.hypot(standard_error(found), standard_error(reference))
    assert (error < 0.1).all()
    assert (np.abs(found.mean(axis=0) - reference.mean(axis=0)) < 3.5 * error).all()
    # Not the sd, which for σ hangs on a few visits to a long tail.
    assert iqr(found, axis=0) == pytest.approx(iqr(reference, axis=0), rel=0.2)
    assert [pooled.radii[0, 0], pooled.pairs[0, -1, 0]] == pytest.approx(
        expected[:, 3:].mean(axis=0), rel=0.2
    )


def test_alignment_is_scipys_procrustes():
    positions, reference = np.random.default_rng(0).normal(size=(2, 2, 8))
    turn, _ = orthogonal_procrustes(positions.T, reference.T)
    np.testing.assert_allclose(tallies.aligned(positions, reference), (positions.T @ turn).T)


def test_chains_in_different_modes_are_told_from_chains_that_still_drift():
    steady = np.random.default_rng(0).normal(size=(4, 500))
    apart, drifting = steady + np.arange(4)[:, None], steady + np.linspace(0, 5, 500)
    table = diagnostics.summary(
        np.stack([steady, apart, drifting], axis=2), ["steady", "apart", "drifting"]
    )
    assert (table["r_hat"] > 1.05).tolist() == [False, True, True]
    assert table["ess"][0] == pytest.approx(2000, rel=0.15)
    assert (diagnostics.settled_apart(apart), diagnostics.settled_apart(drifting)) == (True, False)


def test_a_place_that_two_chains_hold_on_different_sides_is_unsettled():
    random = np.random.default_rng(0)
    networks = Networks.of(np.zeros((2, 8, 8), np.int8))
    places = random.normal(0, 3, (1, 2, 8)).repeat(2, axis=0)
    chains = [tallies.empty(networks), tallies.empty(networks)]
    for shift, sums in zip((0, 20), chains, strict=True):
        for _ in range(100):
            positions = places + random.normal(0, 0.1, places.shape)
            positions[1, 0, 5] += shift
            tallies.add(sums, Point(positions, np.zeros(1), np.ones(2)))
    assert np.argwhere(tallies.r_hats(chains) > 1.1).tolist() == [[1, 5]]
