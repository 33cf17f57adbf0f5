"""One Markov chain, as a value that can be advanced anywhere, saved, and taken up again.

Every iteration has a random stream of its own, so a chain's draws do not depend on how its run was
cut into rounds. Tuning ends with the warm-up. After that only sums are kept, and a few numbers a
draw for the diagnostics.
"""

import copy
import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from outbreakgraph.analytics.networks.space import start, swaps, tallies
from outbreakgraph.analytics.networks.space.curvature import Curvature
from outbreakgraph.analytics.networks.space.hamiltonian import transition
from outbreakgraph.analytics.networks.space.kernel import Doubles
from outbreakgraph.analytics.networks.space.posterior import Likelihood, Networks, Point
from outbreakgraph.analytics.networks.space.tallies import Tallies

TRACED = ["beta", "tau", "sigma", "mean_inverse_radius", "acceptance", "log_likelihood"]
TRACED_DISTANCES = 20

_STEPS = (20, 41)  # drawn afresh each time, since any one length resonates with something
_STEP_JITTER = (0.8, 1.2)
_ROUNDS_A_SWAP = 2
_SEARCH_SHARE = 0.8
_LONGEST_TUNING = 100
_TARGET_ACCEPTANCE = 0.72
_TUNING_GAIN = 0.15
_LONGEST_STEP = 1.0
_METRIC_UPDATES = 20
_METRIC_SHARE = 0.8  # of the tuning; the rest settles the step size under the final metric
_MOST_TALLIES = 100


@dataclass(frozen=True)
class Plan:
    chains: int
    warm_up: int
    draws: int
    free_radii: bool
    seed: int

    @property
    def search(self) -> int:
        """The first part of the warm-up, which looks for a mode. The rest tunes the sampler."""
        return max(round(self.warm_up * _SEARCH_SHARE), self.warm_up - _LONGEST_TUNING)

    @property
    def length(self) -> int:
        return self.warm_up + self.draws


@dataclass
class Chain:
    number: int
    done: int
    point: Point
    candidates: Doubles
    """The positions that the search has found so far."""
    curvature: Curvature
    step: float
    trace: Doubles
    """A row a draw: the quantities of `TRACED`, and then some distances."""
    tallies: Tallies


def advance(
    networks: Networks, plan: Plan, number: int, chain: Chain | None, until: int, threads: int = 1
) -> Chain:
    """A copy of the chain, or a new one, with `until` iterations done."""
    until = min(until, plan.length)
    with ThreadPoolExecutor(threads) as pool:
        likelihood = Likelihood(networks, pool, threads)
        chain = copy.deepcopy(chain) if chain else _begin(networks, plan, number)
        while chain.done < min(until, plan.search):
            start.advance(
                networks, likelihood, chain, chain.done, plan.search, _stream(plan, chain)
            )
            chain.done += 1
            if chain.done == plan.search:
                _end_search(chain, plan)
        if chain.done < until:
            _sample(networks, likelihood, chain, plan, until)
    return chain


def _stream(plan: Plan, chain: Chain) -> np.random.Generator:
    return np.random.default_rng([plan.seed, chain.number, 1 + chain.done])


def _begin(networks: Networks, plan: Plan, number: int) -> Chain:
    point = start.random_point(networks, np.random.default_rng([plan.seed, number, 0]))
    return Chain(
        number=number,
        done=0,
        point=point,
        candidates=np.empty((0, *point.positions.shape)),
        curvature=Curvature.at(point),
        step=min(1.1 * point.positions.size**-0.25, 0.3),  # HMC's best step goes as that power
        trace=np.empty((0, len(TRACED) + TRACED_DISTANCES)),
        tallies=tallies.empty(networks),
    )


def _end_search(chain: Chain, plan: Plan) -> None:
    """The radii are equal during the search, and are set free at its end."""
    point = chain.point
    if plan.free_radii:
        point.logs = np.concatenate([point.logs, np.zeros(point.places)])
    chain.curvature = Curvature.at(point)


def _sample(
    networks: Networks, likelihood: Likelihood, chain: Chain, plan: Plan, until: int
) -> None:
    rows = [chain.trace]
    fit = likelihood(chain.point)
    draws_a_tally = math.ceil(plan.draws / _MOST_TALLIES)
    while chain.done < until:
        random = _stream(plan, chain)
        if chain.done % _ROUNDS_A_SWAP == 0 and swaps.are_possible(networks, chain.point):
            chain.point = swaps.exchanged(networks, chain.point, random)
            fit = likelihood(chain.point)
        step = chain.step * random.uniform(*_STEP_JITTER)
        steps = int(random.integers(*_STEPS))
        chain.point, fit, acceptance = transition(
            likelihood, chain.point, fit, chain.curvature, step, steps, random
        )
        if chain.done < plan.warm_up:
            _tune(chain, plan, acceptance)
        else:
            rows.append(_traced(chain.point, acceptance, fit.value)[None])
            if (chain.done - plan.warm_up) % draws_a_tally == 0:
                tallies.add(chain.tallies, chain.point)
        chain.done += 1
    chain.trace = np.concatenate(rows)


def _tune(chain: Chain, plan: Plan, acceptance: float) -> None:
    """Nudge the step size, and now and then bring the curvature up to date."""
    done, length = chain.done - plan.search, plan.warm_up - plan.search
    metric_is_final = done >= _METRIC_SHARE * length
    gain = min(_TUNING_GAIN, 12 / length) if metric_is_final else _TUNING_GAIN
    nudge = float(np.exp(gain * (acceptance - _TARGET_ACCEPTANCE)))
    chain.step = min(chain.step * nudge, _LONGEST_STEP)
    if not metric_is_final and done % math.ceil(length / _METRIC_UPDATES) == 0:
        weight = 0.5 - 0.45 * done / length  # each update counts for less than the one before
        chain.curvature.blend(Curvature.at(chain.point), weight)


def _traced(point: Point, acceptance: float, log_likelihood: float) -> Doubles:
    """The distances are of the same pairs and days in every chain, spread evenly over both."""
    days, _, places = point.positions.shape
    day = np.linspace(0, days - 1, TRACED_DISTANCES).astype(int)
    number = np.arange(TRACED_DISTANCES)
    one = number * 7 % places  # strides that are prime scatter the pairs
    other = (one + 1 + number * 13 % (places - 1)) % places
    gaps = np.linalg.norm(point.positions[day, :, one] - point.positions[day, :, other], axis=1)
    inverse_radius = (point.weights.sum() / point.weights).mean()
    return np.array(
        [*point.parameters, inverse_radius, acceptance, log_likelihood, *gaps / point.stretch]
    )
