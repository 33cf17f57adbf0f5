"""Join the best spells of several arrangements of the space into one.

The networks change so much in a fortnight that the posterior's modes are local in time: mostly,
the days after some date are the mirror image of what they might be. One search seldom gets every
such date right, but each date is right in some search. Where two searches agree on a day, up to
turning and mirroring, one can go on from the other, and Viterbi's algorithm picks the best route.
"""

from itertools import combinations

import numpy as np

from outbreakgraph.analytics.networks.space.kernel import Doubles

_SEAM_COST = 3.0  # in units of log density, as is the next
_MISMATCH_COST = 2.5


def splice(
    candidates: Doubles, likelihoods: Doubles, degrees: Doubles, variances: Doubles
) -> Doubles:
    """Positions made from `candidates`, whose log `likelihoods` are candidates by days.

    `degrees` counts each day's links by place. A place with few matters little to a seam, since it
    soon finds its way again.
    """
    count, days = likelihoods.shape
    weights = (np.sqrt(degrees[1:]) + 0.05) / (np.sqrt(degrees[1:]) + 1)
    costs = np.empty((days - 1, count, count))
    for a, positions in enumerate(candidates):
        costs[:, a, a] = _squares(np.diff(positions, axis=0)) / (2 * variances[1])
    for a, b in combinations(range(count), 2):
        there, back = _seam_costs(candidates[a], candidates[b], weights, variances[1])
        usual = (costs[:, a, a] + costs[:, b, b]) / 2
        costs[:, a, b], costs[:, b, a] = usual + there, usual + back
    first = _squares(candidates[:, 0]) / (2 * variances[0]) - likelihoods[:, 0]
    route = _cheapest_route(first, costs - likelihoods.T[1:, None, :])
    joined = candidates[route[0]].copy()
    for day in np.flatnonzero(np.diff(route)):
        other, both = candidates[route[day + 1]], slice(day, day + 2)
        turn, shift = _motion(other[both].mean(axis=0), joined[both].mean(axis=0), weights[day])
        joined[day + 1 :] = turn @ other[day + 1 :] + shift
    return joined


def _seam_costs(
    a: Doubles, b: Doubles, weights: Doubles, variance: float
) -> tuple[Doubles, Doubles]:
    """For each night, the extra cost of going on from `a` to `b`, and from `b` to `a`.

    The part that changes sign with the direction is exact. Without it a route would gain by taking
    one day from each, where they only share out the same cost differently between two days.
    """
    middle_a, middle_b = (a[:-1] + a[1:]) / 2, (b[:-1] + b[1:]) / 2
    turn, shift = _motion(middle_b, middle_a, weights)
    a_to_b, b_to_a = turn @ b[1:] + shift - a[:-1], a[1:] - turn @ b[:-1] - shift
    work = (_squares(a_to_b) - _squares(b_to_a)) / (4 * variance)
    gaps = np.square(turn @ middle_b + shift - middle_a).sum(axis=1)
    mismatch = _SEAM_COST + _MISMATCH_COST * (weights * np.log1p(gaps / (4 * variance))).sum(axis=1)
    return mismatch + work, mismatch - work


def _motion(positions: Doubles, reference: Doubles, weights: Doubles) -> tuple[Doubles, Doubles]:
    """The turn or mirroring, and the shift, that bring positions closest to the reference."""
    shares = (weights / weights.sum(axis=-1, keepdims=True))[..., None, :]
    centre = (positions * shares).sum(axis=-1, keepdims=True)
    target = (reference * shares).sum(axis=-1, keepdims=True)
    left, _, right = np.linalg.svd((reference - target) * shares @ positions.swapaxes(-1, -2))
    return left @ right, target - left @ right @ centre


def _cheapest_route(first: Doubles, costs: Doubles) -> list[int]:
    """A candidate for each day. `costs` is nights by the candidate before by the one after."""
    total, came_from = first, []
    for night in costs:
        options = total[:, None] + night
        came_from.append(options.argmin(axis=0))
        total = options.min(axis=0)
    route = [int(total.argmin())]
    for choices in reversed(came_from):
        route.append(int(choices[route[-1]]))
    return route[::-1]


def _squares(positions: Doubles) -> Doubles:
    return np.square(positions).sum(axis=(-2, -1))
