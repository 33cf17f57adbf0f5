"""The closures that remove the most risk for the passengers that may be lost.

With few routes, every choice is tried. With many, a search starts from nothing closed, from
everything closed and from any choice that it is given, and keeps the best that it reaches. If no
route's worth depends on another, that is a knapsack, whose optimum is then proved.
"""

from collections.abc import Iterable, Iterator

import numpy as np
from scipy.sparse import csr_array

from outbreakgraph.analytics.decisions import knapsack
from outbreakgraph.analytics.decisions.route_values import Choice, RouteValues

_FEW_ROUTES = 14
_ROUNDS = 3
_LEAST_TRIALS = 8
_TRIALS_TIMES_ROUTES = 1500  # among few routes a trial is quicker, and each one matters more
_IDLE_SHARE = 1e-3  # closures that together add less than this are not worth their passengers
_ROUNDING = 1e-10


def good(values: RouteValues, budget: float, starts: Iterable[Choice] = ()) -> Choice:
    """A quick answer. It is at least as good as any of the `starts` that fits the budget."""
    budget *= 1 + _ROUNDING
    candidates = values.carries_risk & (values.passengers <= budget)
    if values.passengers[candidates].sum() <= budget:
        return candidates
    if candidates.sum() <= _FEW_ROUTES:
        return _best_of_all(values, np.flatnonzero(candidates), budget)
    found = [_fitted(values, start & candidates, budget) for start in [candidates, *starts]]
    return max(found, key=values.removed)


def best(values: RouteValues, budget: float, starts: Iterable[Choice] = ()) -> Choice:
    """A more thorough search, which also tries each of the most valuable things left open."""
    nothing = np.zeros(len(values.alone), bool)
    closed = good(values, budget, [nothing, *starts])
    budget *= 1 + _ROUNDING
    if not len(values.bonus):
        return knapsack.optimum(values.alone, values.passengers, budget, known=closed)
    for _ in range(_ROUNDS):
        before = closed
        for wanted in _worth_a_trial(values, before, budget):
            trial = _fitted(values, closed | wanted, budget, keep=wanted)
            closed = max(closed, trial, key=values.removed)
        if closed is before:
            break
    return closed


def without_idle(values: RouteValues, closed: Choice, at_least: float) -> Choice:
    """The choice less the closures that only use up the budget. It still removes `at_least`."""
    if closed[values.carries_risk].all():  # to leave no way in at all is worth the last few
        return closed
    removed = values.removed(closed)
    to_spare = min(_IDLE_SHARE * removed, removed - at_least) + _ROUNDING * removed
    needed = closed.copy()
    for route, worth in _least_useful_first(values, closed, may_reopen=closed):
        to_spare -= worth
        if to_spare < 0:
            break
        needed[route] = False
    return needed


def _best_of_all(values: RouteValues, routes: np.ndarray, budget: float) -> Choice:
    """Each choice is a number, whose bits are the routes. Of equal choices, the cheapest wins."""
    choices = np.arange(2 ** len(routes))
    bits = 1 << np.arange(len(routes))
    is_closed = choices[:, None] & bits > 0
    removed = is_closed @ values.alone[routes]
    within = values.bundles[:, routes]
    is_reachable = within.sum(axis=1) == values.bundles.sum(axis=1)
    bundle_bits = (within @ bits).astype(int)
    for bundle, bonus in zip(bundle_bits[is_reachable], values.bonus[is_reachable], strict=True):
        removed += bonus * (choices & bundle == bundle)
    cost = is_closed @ values.passengers[routes]
    removed[cost > budget] = -1
    closed = np.zeros(len(values.alone), bool)
    closed[routes] = is_closed[np.lexsort((cost, -removed))[0]]
    return closed


def _fitted(
    values: RouteValues, closed: Choice, budget: float, keep: Choice | None = None
) -> Choice:
    """A choice cut down to the budget without reopening `keep`, and then filled up again."""
    may_reopen = closed if keep is None else closed & ~keep
    return _filled(values, _trimmed(values, closed, may_reopen, budget), budget)


def _trimmed(values: RouteValues, closed: Choice, may_reopen: Choice, budget: float) -> Choice:
    closed = closed.copy()
    excess = values.passengers[closed].sum() - budget
    least_useful = _least_useful_first(values, closed, may_reopen)
    while excess > 0 and (found := next(least_useful, None)):
        route, _ = found
        closed[route] = False
        excess -= values.passengers[route]
    return closed


def _least_useful_first(
    values: RouteValues, closed: Choice, may_reopen: Choice
) -> Iterator[tuple[int, float]]:
    """Again and again, the route that removes least for each passenger, and the risk that it removes.

    Each is taken to be reopened before the next is chosen.
    """
    is_left = closed & may_reopen
    is_cut_off = values.bundles @ ~closed == 0
    worth = values.alone + values.bundles_of_route @ (values.bonus * is_cut_off)
    worth_each = np.where(is_left, worth / values.passengers, np.inf)
    cut_off = set(np.flatnonzero(is_cut_off).tolist())
    for _ in range(is_left.sum()):
        route = int(worth_each.argmin())
        yield route, worth_each[route] * values.passengers[route]
        worth_each[route] = np.inf
        opened = cut_off.intersection(_row(values.bundles_of_route, route).tolist())
        cut_off -= opened
        for bundle in opened:
            routes, loss_each = values.losses[bundle]
            worth_each[routes] -= loss_each


def _filled(values: RouteValues, closed: Choice, budget: float) -> Choice:
    """Close the route or whole bundle that removes most for each passenger, while one fits."""
    closed = closed.copy()
    moves, bonus_of_move = values.moves
    while True:
        lacks_one_route = values.bundles @ ~closed == 1
        worth = values.alone + values.bundles_of_route @ (values.bonus * lacks_one_route)
        # A bundle that lacks one route has its bonus in that route's worth already.
        gain = moves @ (worth * ~closed) + bonus_of_move * (moves @ ~closed > 1)
        cost = moves @ (values.passengers * ~closed)
        fits = (gain > 0) & (cost <= budget - values.passengers[closed].sum())
        if not fits.any():
            return closed
        move = np.flatnonzero(fits)[(gain[fits] / cost[fits]).argmax()]
        closed[_row(moves, move)] = True


def _worth_a_trial(values: RouteValues, closed: Choice, budget: float) -> list[Choice]:
    """The routes and bundles that would add most. A greedy search leaves large ones out."""
    moves, bonus_of_move = values.moves
    gain = moves @ (values.alone * ~closed) + bonus_of_move * (moves @ ~closed > 0)
    gain[moves @ values.passengers > budget] = 0
    trials = max(_LEAST_TRIALS, _TRIALS_TIMES_ROUTES // values.carries_risk.sum())
    most_first = np.argsort(-gain, kind="stable")[:trials]
    return list(moves[most_first[gain[most_first] > 0]].toarray() > 0)


def _row(matrix: csr_array, row: int | np.intp) -> np.ndarray:
    """The columns that are set in one row."""
    return matrix.indices[matrix.indptr[row] : matrix.indptr[row + 1]]
