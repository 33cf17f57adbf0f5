"""Where travellers leave the air network, after any changes of plane (Klamser et al. 2024).

From each origin they walk along flights in proportion to passengers. At an airport they leave with
probability q: its outflow, over that of itself and all that lies behind it on the origin's tree of
shortest effective distances. So hubs pass travellers on, and the ends of the tree keep them.
"""

import hashlib
import threading
from collections import OrderedDict
from dataclasses import dataclass

import numpy as np
from numba import njit
from numpy.typing import NDArray
from scipy.sparse import csr_array

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.system.parallel import run_parts

_ORIGINS_AT_ONCE = 32
_STILL_TRAVELLING = 1e-10
_MOST_SWEEPS = 100_000
_REMEMBERED = 3

Integers = NDArray[np.int32]


@dataclass(frozen=True)
class Journeys:
    """Each dense matrix has a row for the travellers of one origin, and a column for each airport."""

    steps: csr_array
    """P: the share of an airport's passengers on each leg."""
    exits: Matrix
    """The share who leave there. A row sums to 1, or to 0 if nobody flies from the origin."""
    leaving: NDArray[np.float32]
    """q."""
    departures: NDArray[np.float32]
    """How often a traveller takes off from there."""
    is_pending: NDArray[np.bool_]
    """The origins that nobody has asked for yet. Their rows are still 0."""


_memory: OrderedDict[bytes, Journeys] = OrderedDict()
_lock = threading.Lock()


def journeys(flows: csr_array, wanted: NDArray[np.bool_] | bool = True) -> Journeys:
    """From the `wanted` origins, for a matrix of passengers from row to column.

    The last few networks' journeys are kept, for the next day.
    """
    key = hashlib.sha256(
        b"".join(part.tobytes() for part in (flows.indptr, flows.indices, flows.data))
    ).digest()
    with _lock:
        if key not in _memory:
            _memory[key] = _unsolved(flows)
            if len(_memory) > _REMEMBERED:
                _memory.popitem(last=False)
        _memory.move_to_end(key)
        found = _memory[key]
        if len(flying := np.flatnonzero(found.is_pending & wanted)):
            _solve(found, flows.sum(axis=1), flying)
        return found


def _unsolved(flows: csr_array) -> Journeys:
    size, outflow = flows.shape[0], flows.sum(axis=1)
    steps = csr_array(flows.multiply(1 / np.where(outflow > 0, outflow, 1)[:, None]))
    leaving, departures = np.zeros((2, size, size), np.float32)
    return Journeys(steps, np.zeros((size, size)), leaving, departures, outflow > 0)


def _solve(found: Journeys, outflow: np.ndarray, flying: np.ndarray) -> None:
    steps = found.steps
    lengths, arriving = 1 - np.log(steps.data), csr_array(steps.T)

    def follow(origins: np.ndarray) -> None:
        leaving = _leaving(steps.indptr, steps.indices, lengths, outflow, origins)
        exits, departures = _walk(
            arriving.indptr, arriving.indices, arriving.data, leaving, origins
        )
        found.exits[origins], found.leaving[origins], found.departures[origins] = (
            exits.T,
            leaving.T,
            departures.T,
        )
        found.is_pending[origins] = False

    run_parts(
        follow,
        [(flying[i : i + _ORIGINS_AT_ONCE],) for i in range(0, len(flying), _ORIGINS_AT_ONCE)],
    )


@njit(cache=True, nogil=True)
def _leaving(
    starts: Integers, ends: Integers, lengths: np.ndarray, outflow: np.ndarray, origins: np.ndarray
) -> Matrix:
    """q, as airports by origins. Everyone leaves at an airport with no flights out; nobody at home.

    No leg is shorter than 1, so all the airports within 1 of the nearest are settled at once, and
    Dijkstra's search needs no heap.
    """
    size = len(outflow)
    leaving = np.ones((size, len(origins)))
    for column, origin in enumerate(origins):
        distance, parent = np.full(size, np.inf), np.full(size, -1)
        found = np.empty(size, np.int64)  # the settled airports in order, then the open ones
        distance[origin], found[0], settled, count = 0, origin, 0, 1
        while settled < count:
            limit = distance[found[settled:count]].min() + 1
            for at in range(settled, count):
                airport = found[at]
                if distance[airport] < limit:
                    found[at], found[settled] = found[settled], airport
                    settled += 1
                    for leg in range(starts[airport], starts[airport + 1]):
                        end, through = ends[leg], distance[airport] + lengths[leg]
                        if through < distance[end]:
                            if distance[end] == np.inf:
                                found[count] = end
                                count += 1
                            distance[end], parent[end] = through, airport
        behind = outflow.copy()
        for airport in found[count - 1 : 0 : -1]:
            behind[parent[airport]] += behind[airport]
            if behind[airport] > 0:
                leaving[airport, column] = outflow[airport] / behind[airport]
        leaving[origin, column] = 0
    return leaving


@njit(cache=True, nogil=True, fastmath=True)
def _walk(
    starts: Integers, sources: Integers, shares: np.ndarray, leaving: Matrix, origins: np.ndarray
) -> tuple[Matrix, Matrix]:
    """Gauss-Seidel sweeps for several origins side by side, until all their travellers have left."""
    size, width = leaving.shape
    exits, departures, starting = (
        np.zeros((size, width)),
        np.zeros((size, width)),
        np.zeros((size, width)),
    )
    for column in range(width):
        starting[origins[column], column] = 1
    arrivals = np.empty(width)
    for _ in range(_MOST_SWEEPS):
        left = np.zeros(width)
        for airport in range(size):
            arrivals[:] = 0
            for leg in range(starts[airport], starts[airport + 1]):
                source, share = sources[leg], shares[leg]
                for column in range(width):
                    arrivals[column] += share * departures[source, column]
            for column in range(width):
                exits[airport, column] = arrivals[column] * leaving[airport, column]
                departures[airport, column] = (
                    starting[airport, column] + arrivals[column] - exits[airport, column]
                )
                left[column] += exits[airport, column]
        if left.min() > 1 - _STILL_TRAVELLING:
            break
    return exits / left, departures
