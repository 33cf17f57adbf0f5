"""Edges, density, clustering and assortativity, of real graphs and of Erdős–Rényi ones.

The triangles on an edge are the ones that two rows of `bits` share.
"""

import numpy as np
from numba import njit
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from outbreakgraph.analytics.networks.comovement.bits import (
    CHUNK_WORDS,
    Bits,
    Floats,
    row_words,
    shared_ones,
)

NAMES = ["edges", "density", "clustering", "assortativity"]

_ONE = np.uint64(1)
_BLOCK_WORDS = 128  # drawn together, so that the loop over them runs in vectors


def of_graph(bits: Bits) -> Floats:
    """The four statistics; NaN where one is undefined. Clustering is global (transitivity)."""
    found = np.empty(4)
    _measure(bits, np.empty(np.bitwise_count(bits).sum(), np.uint32), found)
    return found


def of_random_graphs(vertices: int, density: float, graphs: int, seed: tuple[int, ...]) -> Floats:
    """The statistics of graphs whose pairs are each linked with probability `density`."""
    state = np.random.SeedSequence(seed).generate_state(1, np.uint64)[0]
    return _measure_random(vertices, density, graphs, state)


def null_band(vertices: int, density: float, graphs: int, seed: tuple[int, ...]) -> Floats:
    """For each statistic: its mean in random graphs of this density, and their central 95%."""
    band = np.full((len(NAMES), 3), np.nan)
    if vertices < 2:
        return band
    drawn = of_random_graphs(vertices, density, graphs, seed)
    for statistic, values in enumerate(drawn.T):
        defined = values[~np.isnan(values)]
        if len(defined):
            low, high = np.quantile(defined, [0.025, 0.975])
            band[statistic] = defined.mean(), low, high
    return band


@njit(cache=True, nogil=True, error_model="numpy")
def _measure(bits: Bits, neighbours: NDArray[np.uint32], found: Floats) -> None:
    size, words = bits.shape
    degree, ends = np.zeros(size, np.int64), np.empty(size, np.uint64)
    edges, triangles = np.uint64(0), 0
    for i in range(size):
        start = edges
        for word in range(i // 64, words):
            left = bits[i, word]
            while left:
                j = np.uint64(word * 64) + np.uint64(trailing_zeros(left))
                left &= left - _ONE
                neighbours[edges] = j
                edges += _ONE
                degree[j] += 1
            if (word + 1) % CHUNK_WORDS == 0:  # later neighbours have no ones in this chunk
                triangles += shared_ones(bits, i, word + 1 - CHUNK_WORDS, neighbours[start:edges])
        degree[i] += np.int64(edges - start)
        ends[i] = edges
    products = squares = cubes = 0.0
    start = np.uint64(0)
    for i in range(size):
        around = 0
        for edge in range(start, ends[i]):
            around += degree[neighbours[edge]]
        start = ends[i]
        products += degree[i] * around
        squares += degree[i] ** 2
        cubes += degree[i] ** 3
    # Newman's coefficient: the correlation of the degrees at the two ends of an edge.
    mean = squares / (2.0 * edges)
    variance = cubes / (2.0 * edges) - mean**2
    found[0] = edges
    found[1] = 2.0 * edges / (size * (size - 1.0))
    found[2] = 6.0 * triangles / (squares - 2.0 * edges)
    found[3] = (products / edges - mean**2) / variance if variance > 1e-9 else np.nan


@njit(cache=True, nogil=True)
def _measure_random(size: int, density: float, graphs: int, state: np.uint64) -> Floats:
    pairs = np.zeros((size, row_words(size)), np.uint64)
    for i in range(size):
        for j in range(i + 1, size):
            pairs[i, j // 64] |= _ONE << np.uint64(j % 64)
    used = np.flatnonzero(pairs)
    possible = pairs.ravel()[used]
    undecided, links = np.empty_like(possible), np.empty_like(possible)
    bits, found = np.zeros_like(pairs), np.empty((graphs, 4))
    words = bits.ravel()
    neighbours = np.empty(size * (size - 1) // 2, np.uint32)
    digits = np.uint64(min(density, 1.0) * (2**53 - 1)) << np.uint64(11)
    for graph in range(graphs):
        for word in range(len(used)):
            undecided[word], links[word] = possible[word], 0
        for start in range(0, len(used), _BLOCK_WORDS):
            end = start + _BLOCK_WORDS
            state = _draw(undecided[start:end], links[start:end], digits, state)
        for word in range(len(used)):
            words[used[word]] = links[word]
        _measure(bits, neighbours, found[graph])
    return found


@njit(inline="always")
def _draw(undecided: Bits, links: Bits, digits: np.uint64, state: np.uint64) -> np.uint64:
    """Decide these pairs, 64 to a word, and give the generator's next state.

    A pair is linked if a uniform number falls below the density, whose binary `digits` are given.
    That is settled at the first digit where the two differ, so a dozen rounds decide them all.
    """
    while digits:
        is_one = np.uint64(0) - (digits >> np.uint64(63))
        left = np.uint64(0)
        for word in range(len(undecided)):
            state += np.uint64(0x9E3779B97F4A7C15)  # SplitMix64
            random = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
            random = (random ^ (random >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
            differs = undecided[word] & (random ^ (random >> np.uint64(31)))
            links[word] |= differs & is_one
            undecided[word] ^= differs
            left |= undecided[word]
        digits = digits << _ONE if left else np.uint64(0)
    return state
