"""What closing each route into a place would really remove, once travellers may rebook.

Closing a route turns away the journeys that use it and end in the place; those who only change
planes there are no risk to it. A share of them rebooks on the trip's other ways in, unless those
are closed too. So a set of closures removes

    (1 − rebook) × the risk on its routes  +  rebook × the risk of the trips that it cuts off

and can be worth more than the sum of its routes.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array, eye_array, vstack

Choice = NDArray[np.bool_]
"""By route: whether it is closed."""

_NO_ROUTE = -1
_BUNDLES_AS_MOVES = 500


@dataclass(frozen=True)
class Entries:
    """The journeys that bring risk into the place, and the routes that could be closed to them."""

    routes: np.ndarray
    """A row for each of a journey's three legs: the route that it is, or -1."""
    trip: np.ndarray
    risk: np.ndarray
    passengers: np.ndarray
    """By route: all on board, wherever they are going."""
    rebook: float

    def removed_by_route(self, closed: Choice) -> np.ndarray:
        """The risk removed. A journey counts towards the first closed route that it meets."""
        met = _first(np.where(np.append(closed, False)[self.routes], self.routes, _NO_ROUTE))
        has_other_way = np.bincount(self.trip, met == _NO_ROUTE) > 0
        removed = self.risk * (1 - self.rebook * has_other_way[self.trip])
        return _by_route(met, removed, len(closed))


@dataclass(frozen=True)
class RouteValues:
    """The same as a sum, which is quick to search. It takes a journey by its first route alone.

    A *bundle* is the set of routes by which some trips can enter, when there are several.
    """

    alone: np.ndarray
    """By route: the risk removed if no other is closed."""
    passengers: np.ndarray
    bundles: csr_array
    """Bundles by routes, the most valuable first: 1 where the route is in the bundle."""
    bonus: np.ndarray
    """By bundle: the further risk removed if all of its routes are closed."""

    def removed(self, closed: Choice) -> float:
        is_cut_off = self.bundles @ ~closed == 0
        return float(self.alone[closed].sum() + self.bonus[is_cut_off].sum())

    @cached_property
    def bundles_of_route(self) -> csr_array:
        return csr_array(self.bundles.T)

    @cached_property
    def losses(self) -> list[tuple[np.ndarray, np.ndarray]]:
        """By bundle: its routes, and the worth that each loses for a passenger once it is not cut off."""
        members = np.split(self.bundles.indices.astype(np.intp), self.bundles.indptr[1:-1])
        pairs = zip(members, self.bonus, strict=False)  # with no bundle, there is one empty part
        return [(routes, bonus / self.passengers[routes]) for routes, bonus in pairs]

    @cached_property
    def carries_risk(self) -> Choice:
        return (self.alone > 0) | (self.bundles_of_route @ self.bonus > 0)

    @cached_property
    def moves(self) -> tuple[csr_array, np.ndarray]:
        """What a search can close in one step, as rows of routes, and each one's bonus.

        That is each route, and then the most valuable bundles.
        """
        count = len(self.alone)
        moves = vstack([eye_array(count), self.bundles[:_BUNDLES_AS_MOVES]], format="csr")
        return moves, np.concatenate([np.zeros(count), self.bonus[:_BUNDLES_AS_MOVES]])


def route_values(entries: Entries) -> RouteValues:
    count = len(entries.passengers)
    route = _first(entries.routes)
    alone = _by_route(route, (1 - entries.rebook) * entries.risk, count)
    cut_off_risk = entries.rebook * np.bincount(entries.trip, entries.risk)

    ways_in: defaultdict[int, set[int]] = defaultdict(set)
    for trip, entry in zip(entries.trip.tolist(), route.tolist(), strict=True):
        ways_in[trip].add(entry)
    bonus_of: defaultdict[frozenset[int], float] = defaultdict(float)
    for trip, routes in ways_in.items():
        if _NO_ROUTE in routes or not cut_off_risk[trip]:
            continue
        if len(routes) == 1:
            alone[routes.pop()] += cut_off_risk[trip]
        else:
            bonus_of[frozenset(routes)] += cut_off_risk[trip]

    bundles = sorted(bonus_of, key=bonus_of.__getitem__, reverse=True)
    members = np.array([member for bundle in bundles for member in sorted(bundle)], int)
    starts = np.cumsum([0, *map(len, bundles)])
    return RouteValues(
        alone=alone,
        passengers=entries.passengers,
        bundles=csr_array((np.ones(len(members)), members, starts), shape=(len(bundles), count)),
        bonus=np.array([bonus_of[bundle] for bundle in bundles]),
    )


def _first(routes: np.ndarray) -> np.ndarray:
    """For each journey, the first of its legs that is a route."""
    first, second, third = routes
    return np.where(first != _NO_ROUTE, first, np.where(second != _NO_ROUTE, second, third))


def _by_route(route: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    is_route = route != _NO_ROUTE
    return np.bincount(route[is_route], values[is_route], count).astype(float)
