"""A good point to start from, which each chain finds by itself.

The posterior has many modes, and exact sampling does not cross between them, so the start decides
which one a chain finds. The search has four stages:

1. A random walk is loosened from nearly rigid, which gives first values of β, τ and σ.
2. With those fixed, each of many candidates starts at random, is heated, and is cooled. Their best
   spells are spliced together.
3. That arrangement is half melted and cooled again, several times. These candidates differ only
   where there is doubt, so they splice more exactly.
4. The seams are healed by warming the result a little, and β, τ and σ are set free again.

These steps have no Metropolis test: they are quick and approximate, which a start may be.
"""

from dataclasses import replace
from itertools import cycle
from typing import NamedTuple, Protocol

import numpy as np

from outbreakgraph.analytics.networks.space import scales
from outbreakgraph.analytics.networks.space.curvature import Curvature
from outbreakgraph.analytics.networks.space.kernel import Doubles
from outbreakgraph.analytics.networks.space.lanes import WIDTH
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
_FRESH_SHARE = 0.78  # of the rounds between them
_FRESH_ROUNDS, _REMELT_ROUNDS = 22, 10  # many quick candidates splice better than a few slow ones
_REMELT_SHARE = 0.42  # of the heat at which the space melts
_MOST_CANDIDATES = 80


class Search(Protocol):
    """What a search carries from round to round. A round costs about as much as a draw."""

    point: Point
    curvature: Curvature
    candidates: Doubles


class _Turn(NamedTuple):
    """Where a round falls in the making of one candidate."""

    progress: float
    is_first: bool
    is_last: bool

    @classmethod
    def of(cls, done: int, rounds: int, rounds_each: int) -> "_Turn":
        """A stage's `rounds` are shared out evenly among its candidates."""
        count = min(max(rounds // rounds_each, 1), _MOST_CANDIDATES)
        within = done * count % rounds
        return cls(within / rounds, is_first=within < count, is_last=within + count >= rounds)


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
    fresh = round(_FRESH_SHARE * (rounds - 2 * ends))
    last_stage = rounds - ends
    if done in (ends + fresh, last_stage):
        _join(networks, likelihood, search)
    if done < ends:
        _scout(likelihood, search, done, ends, random)
    elif done < ends + fresh:
        turn = _Turn.of(done - ends, fresh, _FRESH_ROUNDS)
        _grow(networks, likelihood, search, turn, random)
    elif done < last_stage:
        turn = _Turn.of(done - ends - fresh, last_stage - ends - fresh, _REMELT_ROUNDS)
        _remelt(networks, likelihood, search, turn, random)
    else:
        _heal(likelihood, search, done - last_stage, ends, random)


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
    turn: _Turn,
    random: np.random.Generator,
) -> None:
    """Stage 2: heat and cool a candidate that starts at random."""
    if turn.is_first:
        search.point.positions = _scattered(networks, random)
    heat = _between(_melting_heat(networks), _COOL, turn.progress)
    if networks.days > WIDTH:  # fewer cost the kernel as much as half of them do
        _move_days_in_pairs(likelihood, search, random, heat=heat)
    else:
        _move(likelihood, search, random, heat=heat, step=_BOLD_STEP, steps=_STEPS)
    if turn.is_last:
        _keep(search, _frozen(likelihood, search, random))


def _remelt(
    networks: Networks,
    likelihood: Likelihood,
    search: Search,
    turn: _Turn,
    random: np.random.Generator,
) -> None:
    """Stage 3: the same, less hot, for one that starts as the splice. That is the first candidate."""
    if not len(search.candidates):
        _keep(search, search.point.positions)
    if turn.is_first:
        search.point.positions = search.candidates[0].copy()
    hottest = max(_REMELT_SHARE * _melting_heat(networks), _WARM)
    heat = _between(hottest, _COOL, turn.progress)
    _move(likelihood, search, random, heat=heat, step=_BOLD_STEP, steps=_STEPS)
    if turn.is_last:
        _keep(search, _frozen(likelihood, search, random))


def _heal(
    likelihood: Likelihood, search: Search, done: int, rounds: int, random: np.random.Generator
) -> None:
    """Stage 4: warm the seams of the splice away, and then set β, τ and σ free."""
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


def _keep(search: Search, positions: Doubles) -> None:
    search.candidates = np.concatenate([search.candidates, positions[None]])


def _melting_heat(networks: Networks) -> float:
    return max(_HEAT_PER_LINK * networks.degrees.mean(), _WARM)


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
    metric = _metric(search.curvature.of_positions, point.variances, heat)
    _fly([likelihood], point, metric, random, heat=heat, step=step, steps=steps)


def _move_days_in_pairs(
    likelihood: Likelihood, search: Search, random: np.random.Generator, *, heat: float
) -> None:
    """A bold trajectory at half the cost: two days share a position, and pull on it by turns.

    The links then count half, so the heat is halved, and the walk is loosened to match.
    """
    point = search.point
    pairs = replace(point, positions=point.positions[::2].copy())
    metric = _metric(search.curvature.of_positions[::2], point.variances * [2, 4], heat)
    by_turns = likelihood.on_alternate_days
    _fly(by_turns, pairs, metric, random, heat=heat / 2, step=_BOLD_STEP, steps=_STEPS)
    point.positions = np.repeat(pairs.positions, 2, axis=0)[: len(point.positions)]


def _metric(curvature: Doubles, variances: Doubles, heat: float) -> Metric:
    return Metric.of(curvature + _LEAST_CURVATURE, variances * min(heat ** (_WALK_HEAT - 1), 1))


def _fly(
    by_turns: list[Likelihood],
    point: Point,
    metric: Metric,
    random: np.random.Generator,
    *,
    heat: float,
    step: float,
    steps: int,
) -> None:
    momentum = metric.momentum(random) * np.float32(np.sqrt(heat))
    for number, likelihood in zip(range(steps), cycle(by_turns)):
        gradient = likelihood(point, exact=False).by_positions
        kick = step / 2 if number == 0 else step
        metric.leap(point.positions, momentum, gradient, kick=kick, time=step)
