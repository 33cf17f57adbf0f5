"""A good point to start from, which each chain finds by itself.

The posterior has many modes, and exact sampling does not cross between them, so the start decides
which one a chain finds. The search has three kinds of stage:

1. A random walk is loosened from nearly rigid, which gives first values of β, τ and σ.
2. With those fixed, each of several candidates starts at random, is heated, and is cooled.
3. Their best spells are spliced together, the seams are healed by warming the result a little,
   and β, τ and σ are set free again.

These steps have no Metropolis test: they are quick and approximate, which a start may be.
"""

from dataclasses import replace
from typing import Protocol

import numpy as np

from outbreakgraph.analytics.networks.space import scales
from outbreakgraph.analytics.networks.space.curvature import Curvature
from outbreakgraph.analytics.networks.space.kernel import Doubles
from outbreakgraph.analytics.networks.space.metric import Metric
from outbreakgraph.analytics.networks.space.posterior import (
    Likelihood,
    Networks,
    Point,
    draw_variances,
)
from outbreakgraph.analytics.networks.space.splice import splice

_FIRST_VARIANCE = 100.0
_STEP_VARIANCES = (0.01, 1.0)  # from nearly rigid to loose
_LOOSENING_SHARE = 0.3  # of the first stage
_COOLING_SHARE = 0.6  # of the last
_CURVATURE_ROUNDS = 4  # between its updates
_LEAST_CURVATURE = 0.2  # keeps the untested steps stable while the space is still forming
_GENTLE_STEP, _BOLD_STEP = 0.22, 0.7
_STEPS = 40
_LONGEST_JUMP = 0.1
_STEEPEST = 2.0  # with a higher intercept, places cannot pass each other to find a better order
_HEAT_PER_LINK = 3.0  # links hold a place, so the space melts at a heat in step with their number
_WALK_HEAT = 0.7  # the walk's temperature is this power of the links', so that days hold together
_WARM, _COOL, _COLD = 4.0, 2.0, 0.3
_END_ROUNDS = 60  # the most for the first stage, and for the last
_CANDIDATE_ROUNDS = 25  # many quick candidates splice better than a few slow ones
_MOST_CANDIDATES = 80


class Search(Protocol):
    """What a search carries from round to round. A round costs about as much as a draw."""

    point: Point
    curvature: Curvature
    candidates: Doubles


def random_point(networks: Networks, random: np.random.Generator) -> Point:
    variances = np.array([_FIRST_VARIANCE, _STEP_VARIANCES[0]])
    positions = _scattered(networks, random)
    return Point(positions=positions, logs=random.normal(0, 0.2, 1), variances=variances)


def advance(
    networks: Networks,
    likelihood: Likelihood,
    search: Search,
    done: int,
    rounds: int,
    random: np.random.Generator,
) -> None:
    """Do the next of `rounds` rounds."""
    ends = min(_END_ROUNDS, rounds // 4)
    if done < ends:
        _scout(likelihood, search, done, ends, random)
    elif done < rounds - ends:
        _grow(networks, likelihood, search, done - ends, rounds - 2 * ends, random)
    else:
        if len(search.candidates):
            _join(networks, likelihood, search)
        _heal(likelihood, search, done - (rounds - ends), ends, random)


def _scout(
    likelihood: Likelihood, search: Search, done: int, rounds: int, random: np.random.Generator
) -> None:
    """Stage 1: loosen the walk, and then estimate β, τ and σ."""
    if done % _CURVATURE_ROUNDS == 0 or done == rounds - 1:
        search.curvature = Curvature.at(search.point)
    loosened = done / (_LOOSENING_SHARE * rounds)
    if loosened < 1:
        search.point.variances[1] = _between(*_STEP_VARIANCES, loosened)
        _move(likelihood, search, random, heat=1, step=_GENTLE_STEP, steps=_STEPS)
    else:
        _estimate(likelihood, search, _STEEPEST, random)


def _grow(
    networks: Networks,
    likelihood: Likelihood,
    search: Search,
    done: int,
    rounds: int,
    random: np.random.Generator,
) -> None:
    """Stage 2: heat and cool each candidate in turn. The rounds are shared out evenly among them."""
    count = min(max(rounds // _CANDIDATE_ROUNDS, 1), _MOST_CANDIDATES)
    within = done * count % rounds  # how far this candidate has got, out of `rounds`
    is_first_round, is_last_round = within < count, within + count >= rounds
    if is_first_round:
        search.point.positions = _scattered(networks, random)
    hottest = max(_HEAT_PER_LINK * networks.degrees.mean(), _WARM)
    heat = _between(hottest, _COOL, within / rounds)
    _move(likelihood, search, random, heat=heat, step=_BOLD_STEP, steps=_STEPS)
    if is_last_round:
        frozen = _frozen(likelihood, search, random)
        search.candidates = np.concatenate([search.candidates, frozen[None]])


def _heal(
    likelihood: Likelihood, search: Search, done: int, rounds: int, random: np.random.Generator
) -> None:
    """Stage 3: warm the seams of the splice away, and then set β, τ and σ free."""
    cooled = done / (_COOLING_SHARE * rounds)
    if cooled < 1:
        step = _between(_BOLD_STEP, _GENTLE_STEP, cooled)
        _move(likelihood, search, random, heat=_between(_WARM, 1, cooled), step=step, steps=_STEPS)
        return
    if done % _CURVATURE_ROUNDS == 0:
        search.curvature = Curvature.at(search.point)
    _estimate(likelihood, search, np.inf, random)


def _join(networks: Networks, likelihood: Likelihood, search: Search) -> None:
    point, candidates = search.point, search.candidates
    by_day = [likelihood(replace(point, positions=each)).by_day for each in candidates]
    point.positions = splice(candidates, np.array(by_day), networks.degrees, point.variances)
    search.candidates = candidates[:0].copy()


def _scattered(networks: Networks, random: np.random.Generator) -> Doubles:
    return np.repeat(random.normal(0, 2, (1, 2, networks.places)), networks.days, axis=0)


def _between(first: float, last: float, progress: float) -> float:
    """Part of the way from one to the other, on a log scale."""
    return float(first * (last / first) ** progress)


def _estimate(
    likelihood: Likelihood, search: Search, steepest: float, random: np.random.Generator
) -> None:
    """A round at the posterior's own temperature, in which β, τ and σ move too."""
    for _ in range(4):
        _move(likelihood, search, random, heat=1, step=_GENTLE_STEP, steps=10)
        point = search.point
        point.variances = draw_variances(point, random)
        jump = scales.newton_jump(point, likelihood(point, exact=False), search.curvature.of_scales)
        moved = scales.jumped(point, jump / max(np.abs(jump).max() / _LONGEST_JUMP, 1))
        if moved.intercept < steepest:
            search.point = moved


def _frozen(likelihood: Likelihood, search: Search, random: np.random.Generator) -> Doubles:
    """The bottom of the mode. Warm points differ by more in noise than modes do in depth."""
    for heat in np.geomspace(_COOL, _COLD, 10):
        _move(likelihood, search, random, heat=heat, step=0.5, steps=10)
    total = np.zeros_like(search.point.positions)
    for _ in range(10):
        _move(likelihood, search, random, heat=_COLD, step=0.45, steps=8)
        total += search.point.positions
    return total / 10


def _move(
    likelihood: Likelihood,
    search: Search,
    random: np.random.Generator,
    *,
    heat: float,
    step: float,
    steps: int,
) -> None:
    """One trajectory, under the posterior to the power 1 / `heat`. Heat is only in the momentum."""
    point = search.point
    variances = point.variances * min(heat ** (_WALK_HEAT - 1), 1)
    metric = Metric.of(search.curvature.of_positions + _LEAST_CURVATURE, variances)
    momentum = metric.momentum(random) * np.float32(np.sqrt(heat))
    for number in range(steps):
        gradient = likelihood(point, exact=False).by_positions
        kick = step / 2 if number == 0 else step
        metric.leap(point.positions, momentum, gradient, kick=kick, time=step)
