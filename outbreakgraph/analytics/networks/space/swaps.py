"""An exact move in which two places that have had no link yet exchange their pasts.

Such places keep clear of all others, so they hem one another in, and trajectories would take thousands
of draws to let them by. But the data cannot tell them apart. So two that are near circle each other
for half a turn, over a spell of days, and before it each takes the other's path. That keeps volume
and their distance, a turn the other way undoes it, and only the spell's days need a likelihood.
"""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from outbreakgraph.analytics.networks.space.kernel import LOG2_E, Packed, Singles, pair_terms
from outbreakgraph.analytics.networks.space.lanes import WIDTH, load, log2, spread, store
from outbreakgraph.analytics.networks.space.posterior import Networks, Point

_MOST_SPELLS = 24
_SPELL_DAYS = (3, 11)
_NEAR = 1.5  # times the spread of a walk over the spell

Complex = NDArray[np.complex128]


def are_possible(networks: Networks, point: Point) -> bool:
    """Free radii would tell the places apart."""
    return len(point.logs) == 1 and int(np.count_nonzero(networks.quiet_days)) > 1


def exchanged(networks: Networks, point: Point, random: np.random.Generator) -> Point:
    """The point after every near pair has had its Metropolis test, in each of some spells."""
    paths = point.positions[:, 0] + 1j * point.positions[:, 1]
    is_quiet = networks.quiet_days > np.arange(networks.days)[:, None]
    weights = np.sqrt((is_quiet.sum(axis=1) - 1).clip(0))
    spells = min(int(np.count_nonzero(weights)) // 2 + 1, _MOST_SPELLS)
    for first in random.choice(networks.days, spells, p=weights / weights.sum()).tolist():
        length = min(int(random.integers(*_SPELL_DAYS)), networks.days - 1 - first)
        quiet = random.permutation(np.flatnonzero(is_quiet[first]))
        linked = networks.links_of_spell(first, length)
        _try_pairs(paths, quiet, first, length, linked, point.intercept, point.variances[1], random)
    return Point(np.stack([paths.real, paths.imag], axis=1), point.logs, point.variances)


@njit(cache=True, nogil=True, error_model="numpy")
def _try_pairs(
    paths: Complex,
    quiet: NDArray[np.intp],
    first: int,
    length: int,
    linked: Packed,
    intercept: float,
    variance: float,
    random: np.random.Generator,
) -> None:
    """`paths` is days by places, as x + iy, and is changed in place."""
    spell = paths[first : first + length]
    rows = np.zeros((2 * paths.shape[1] + 1, WIDTH), np.float32)
    for place in range(paths.shape[1]):
        _lay_out(rows, spell, place)
    # From the day before the spell, when the turn is whole, to the day after, when there is none.
    one_way = np.exp(1j * np.pi * np.arange(length + 1, -1, -1) / (length + 1))
    other_way = np.conj(one_way)
    middle = paths[first + length // 2]
    for number, i in enumerate(quiet):
        for j in quiet[:number]:
            if _square(middle[i] - middle[j]) > _NEAR**2 * length * variance:
                continue
            turn = one_way if random.random() < 0.5 else other_way
            # The walk's test comes first, since it costs little and refuses most.
            if random.exponential() < _added_steps(paths, i, j, first, turn) / (2 * variance):
                continue
            before = _log_likelihood(rows, i, j, linked, length, intercept)
            _circle(rows, spell, i, j, turn)
            if random.exponential() < before - _log_likelihood(
                rows, i, j, linked, length, intercept
            ):
                _circle(rows, spell, i, j, np.conj(turn))
                continue
            for day in range(first):
                paths[day, i], paths[day, j] = paths[day, j], paths[day, i]


@njit
def _square(step: complex) -> float:
    return step.real**2 + step.imag**2


@njit
def _added_steps(paths: Complex, i: int, j: int, first: int, turn: Complex) -> float:
    """What the turn adds to the two places' sum of squared steps."""
    added = 0.0
    for number in range(0 if first else 1, len(turn) - 1):
        day = first + number
        earlier, later = paths[day - 1, i] - paths[day - 1, j], paths[day, i] - paths[day, j]
        added += _square(later * turn[number + 1] - earlier * turn[number])
        added -= _square(later - earlier)
    return added / 2


@njit
def _circle(rows: Singles, spell: Complex, i: int, j: int, turn: Complex) -> None:
    """Turn two places about the point between them."""
    for day in range(len(spell)):
        shift = (spell[day, i] - spell[day, j]) * (turn[day + 1] - 1) / 2
        spell[day, i] += shift
        spell[day, j] -= shift
    _lay_out(rows, spell, i)
    _lay_out(rows, spell, j)


@njit
def _lay_out(rows: Singles, spell: Complex, place: int) -> None:
    """Its x and y as a row each, in the kernel's units."""
    for day in range(len(spell)):
        rows[2 * place, day] = spell[day, place].real * LOG2_E
        rows[2 * place + 1, day] = spell[day, place].imag * LOG2_E


@njit(error_model="numpy")
def _log_likelihood(
    rows: Singles, i: int, j: int, linked: Packed, length: int, intercept: float
) -> float:
    """Of two places' pairs over the spell, up to a constant. The last row is spare."""
    value, scaled, seen = spread(0), spread(intercept * LOG2_E), np.uint16(2**length - 1)
    for place in (i, j):
        x, y = load(rows, 2 * place), load(rows, 2 * place + 1)
        for other in range(len(linked)):
            dx, dy = load(rows, 2 * other) - x, load(rows, 2 * other + 1) - y
            _, _, _, top, total = pair_terms(
                dx, dy, spread(1), scaled, linked[place, other], seen, True
            )
            value = value + (top - log2(total))
    store(rows, len(rows) - 1, value)
    return rows[-1].sum() / LOG2_E
