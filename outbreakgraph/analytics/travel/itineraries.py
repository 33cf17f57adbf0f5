"""The ways in which one airport's travellers can change planes, each with a weight.

A weight is the travellers that the way would have if its flights had room for all who want them.
For a trip from a to b through the hub h, it is

    arriving(a, h) × leaving(h, b) × appeal

`arriving` and `leaving` grow with each leg's passengers, and with the part of them that flies an
airline of the hub; `journeys.py` sets them. The appeal is what `_appeal` says. A second stop
multiplies in its own hub's terms.

This module is apart because importing Numba takes a second, which stored journeys do without.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

NO_LEG = -1

_EARTH_RADIUS_KM = 6371.0
_DETOUR_SCALE = 0.25  # a way longer by this share of the trip has 1/e of the appeal
_DETOUR_SLACK_KM = 500.0  # so that on a short trip a small detour is not a large share
_LONG_HAUL_KM = 6000.0
_NONSTOP_PASSENGERS = 150.0  # one daily nonstop flight halves the appeal of any stop
_ONE_STOP_WEIGHT = 20.0  # and ways with one stop of this weight halve the appeal of two
_SECOND_STOP = 0.05
_LEAST_WEIGHT = 0.2
# A trip of this weight keeps its best ways however light they are, for those who must rebook.
_BUSY_TRIP = 2.0
_SPARE_WAYS = 8
_SPARE_DETOUR_KM = 2500.0  # but none that is this much longer than twice the trip


class Network(NamedTuple):
    """Legs are sorted by origin: those of airport a run from `starts[a]` to `starts[a + 1]`."""

    starts: np.ndarray
    destination: np.ndarray
    km: np.ndarray
    passengers: np.ndarray
    arriving: np.ndarray
    leaving: np.ndarray
    country: np.ndarray
    """By airport, like `points`, its position on a sphere of radius 1."""
    points: np.ndarray


@njit(cache=True, nogil=True)
def ways_from(origin: int, network: Network) -> tuple[np.ndarray, np.ndarray]:
    """Rows of the first, second and third leg (or NO_LEG), and their weights."""
    direct_km = _kilometres_from(origin, network.points)
    nonstop = np.zeros(len(direct_km))
    for leg in range(network.starts[origin], network.starts[origin + 1]):
        nonstop[network.destination[leg]] = network.passengers[leg]

    one_stop, one_stop_weights = _one_stop(origin, network, direct_km, nonstop)
    ends = network.destination[one_stop[:, 1]]
    best, total = _best_and_total(ends, one_stop_weights, len(direct_km))
    two_stops, two_stop_weights = _two_stops(
        origin, network, direct_km, nonstop, one_stop, best, total
    )

    # To spare memory, a light way joins the best one to its airport, or with two stops, its country.
    is_busy = nonstop + total >= _BUSY_TRIP
    flown_km = network.km[one_stop[:, 0]] + network.km[one_stop[:, 1]]
    is_bearable = flown_km <= 2 * direct_km[ends] + _SPARE_DETOUR_KM
    is_spare = is_busy[ends] & is_bearable
    is_spare &= _among_best(ends, one_stop_weights, len(direct_km), _SPARE_WAYS)
    _merge(ends, one_stop_weights, len(direct_km), (one_stop_weights < _LEAST_WEIGHT) & ~is_spare)
    ways = np.concatenate((one_stop, two_stops))
    weights = np.concatenate((one_stop_weights, two_stop_weights))
    all_ends = np.concatenate((ends, network.destination[two_stops[:, 2]]))
    is_light = (ways[:, 2] != NO_LEG) & (weights < _LEAST_WEIGHT) & ~is_busy[all_ends]
    _merge(network.country[all_ends], weights, len(direct_km), is_light)
    return ways[weights > 0], weights[weights > 0]


@njit(cache=True, nogil=True)
def _appeal(flown_km: float, direct_km: float) -> float:
    """Travellers shun detours, and put up with a stop more readily the longer the trip is."""
    detour = (flown_km - direct_km) / (direct_km + _DETOUR_SLACK_KM)
    return np.exp(-detour / _DETOUR_SCALE) * direct_km / (direct_km + _LONG_HAUL_KM)


@njit(cache=True, nogil=True)
def _one_stop(
    origin: int, network: Network, direct_km: np.ndarray, nonstop: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Every way with one stop. Nobody flies back home, or stops abroad on a domestic trip."""
    starts, country = network.starts, network.country
    ways = np.empty((len(network.destination), 3), np.int32)
    weights = np.empty(len(ways))
    count = 0
    for first in range(starts[origin], starts[origin + 1]):
        hub = network.destination[first]
        for second in range(starts[hub], starts[hub + 1]):
            end = network.destination[second]
            stops_abroad = country[end] == country[origin] and country[hub] != country[origin]
            if end == origin or stops_abroad:
                continue
            appeal = _appeal(network.km[first] + network.km[second], direct_km[end])
            appeal /= 1 + nonstop[end] / _NONSTOP_PASSENGERS
            ways[count, 0], ways[count, 1], ways[count, 2] = first, second, NO_LEG
            weights[count] = network.arriving[first] * network.leaving[second] * appeal
            count += 1
    return ways[:count], weights[:count]


@njit(cache=True, nogil=True)
def _two_stops(
    origin: int,
    network: Network,
    direct_km: np.ndarray,
    nonstop: np.ndarray,
    one_stop: np.ndarray,
    best_one_stop: np.ndarray,
    one_stop_weight: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """For each airport with no nonstop flight, its best way with two stops, with the weight of all.

    There are too many to list, so travellers reach the second hub by the best way there.
    """
    starts, country = network.starts, network.country
    ways = np.full((len(direct_km), 3), NO_LEG, np.int32)
    best_weight, total = np.zeros(len(ways)), np.zeros(len(ways))
    for hub in range(len(ways)):
        if best_one_stop[hub] < 0:
            continue
        first, second = one_stop[best_one_stop[hub], 0], one_stop[best_one_stop[hub], 1]
        flown_km = network.km[first] + network.km[second]
        at_hub = one_stop_weight[hub] / _appeal(flown_km, direct_km[hub])
        going_on = _SECOND_STOP * at_hub * network.arriving[second] / network.passengers[second]
        for third in range(starts[hub], starts[hub + 1]):
            end = network.destination[third]
            stops_abroad = country[end] == country[origin] and country[hub] != country[origin]
            if end == origin or nonstop[end] > 0 or stops_abroad:
                continue
            appeal = _appeal(flown_km + network.km[third], direct_km[end])
            appeal /= 1 + one_stop_weight[end] / _ONE_STOP_WEIGHT
            weight = going_on * network.leaving[third] * appeal
            total[end] += weight
            if weight > best_weight[end]:
                best_weight[end] = weight
                ways[end, 0], ways[end, 1], ways[end, 2] = first, second, third
    return ways[total > 0], total[total > 0]


@njit(cache=True, nogil=True)
def _best_and_total(
    group: np.ndarray, weights: np.ndarray, groups: int
) -> tuple[np.ndarray, np.ndarray]:
    """For each group, the position of its heaviest way (-1 if it has none), and its whole weight."""
    best, total = np.full(groups, -1), np.zeros(groups)
    for way in range(len(weights)):
        held = best[group[way]]
        if weights[way] > 0 and (held < 0 or weights[way] > weights[held]):
            best[group[way]] = way
        total[group[way]] += weights[way]
    return best, total


@njit(cache=True, nogil=True)
def _among_best(group: np.ndarray, weights: np.ndarray, groups: int, count: int) -> np.ndarray:
    """Which ways are among the `count` heaviest of their group."""
    left = weights.copy()
    for _ in range(count):
        best, _total = _best_and_total(group, left, groups)
        for way in best:
            if way >= 0:
                left[way] = 0
    return left < weights


@njit(cache=True, nogil=True)
def _merge(group: np.ndarray, weights: np.ndarray, groups: int, is_light: np.ndarray) -> None:
    """Move the weight of each light way to the heaviest of its group, in place."""
    best, _ = _best_and_total(group, weights, groups)
    for way in range(len(weights)):
        if is_light[way] and weights[way] > 0 and way != best[group[way]]:
            weights[best[group[way]]] += weights[way]
            weights[way] = 0


@njit(cache=True, nogil=True)
def _kilometres_from(origin: int, points: np.ndarray) -> np.ndarray:
    km = np.empty(len(points))
    for airport in range(len(points)):
        squared_chord = 0.0
        for axis in range(3):
            squared_chord += (points[airport, axis] - points[origin, axis]) ** 2
        km[airport] = 2 * _EARTH_RADIUS_KM * np.arcsin(min(np.sqrt(squared_chord) / 2, 1.0))
    return km
