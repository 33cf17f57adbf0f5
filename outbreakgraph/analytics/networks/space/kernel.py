"""The compiled likelihood and its gradient: each pair of places once, for sixteen days at a time.

The days of a block are the lanes of one float32 vector, and a pair's links on them are the bits of
one number. Blocks share nothing, so threads take some each. Sums over a place's pairs are float32;
all sums of those are float64.

There is an exact form, and a rough one that gives the gradient alone in a third of the time.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from numba import njit
from numpy.typing import NDArray

from outbreakgraph.analytics.networks.space.lanes import (
    WIDTH,
    exp2,
    inverse,
    inverse_sqrt,
    larger,
    load,
    log2,
    multiply_add,
    rough_exp2,
    rough_inverse,
    rough_inverse_sqrt,
    smaller,
    spread,
    store,
    where,
)

UNSEEN = -1  # a pair that is held out

Doubles = NDArray[np.float64]
Singles = NDArray[np.float32]
Links = NDArray[np.int8]
Packed = NDArray[np.uint16]

LOG2_E = np.log2(np.e)
_X, _Y, _PULL_X, _PULL_Y, _SLOPE, _PULL_SLOPE = range(6)
_FIELDS = 6


def pack_links(links: Links) -> Packed:
    """From days by places by places, to the order in which the kernel reads them.

    That is by block; by each even place i, and each j after it; and then whether (i, j) is linked
    and is seen, and the same for (i + 1, j).
    """
    days, places, _ = links.shape
    i, j = np.triu_indices(places, 1)
    i, j = i[i % 2 == 0], j[i % 2 == 0]
    pairs = np.stack([links[:, i, j], np.where(i + 1 < j, links[:, i + 1, j], UNSEEN)], axis=2)
    pairs = np.pad(pairs, [(0, -days % WIDTH), (0, 0), (0, 0)], constant_values=UNSEEN)
    by_block = np.moveaxis(pairs.reshape(-1, WIDTH, len(i), 2), 1, -1)
    bits = np.packbits(np.stack([by_block == 1, by_block != UNSEEN], axis=3), 4, "little")
    return np.ascontiguousarray(bits).view("<u2").reshape(len(bits), len(i), 4)


def pack_days(is_linked: NDArray[np.bool_]) -> Packed:
    """Days by places by places, to blocks of days by places by places, with a bit for each day."""
    padded = np.pad(is_linked, [(0, -len(is_linked) % WIDTH), (0, 0), (0, 0)])
    by_block = np.moveaxis(padded.reshape(-1, WIDTH, *padded.shape[1:]), 1, -1)
    return np.ascontiguousarray(np.packbits(by_block, -1, "little")).view("<u2")[..., 0]


@njit(inline="always")
def pair_terms(
    dx: Any, dy: Any, steepness: Any, intercept: Any, linked: Any, seen: Any, exact: bool
) -> Any:
    """The pull for each unit of distance, the residual, the distance, and a `top` and a `total`.

    The log likelihood is top − log total. It, logits and distances are in units of ln 2.
    """
    square = multiply_add(dx, dx, multiply_add(dy, dy, 1e-20))
    nearness = inverse_sqrt(square) if exact else rough_inverse_sqrt(square)
    distance = square * nearness
    if exact:
        logit = intercept - steepness * distance
        capped = smaller(logit, 60)
        odds = exp2(larger(capped, -60))
        top, total = where(linked, logit) - where(seen, logit - capped), 1 + where(seen, odds)
        chance = odds * inverse(total)
    else:
        top, total = spread(0), spread(1)
        chance = rough_inverse(1 + rough_exp2(distance, steepness, intercept))
    residual = where(linked, 1) - where(seen, chance)
    return residual * steepness * nearness, residual, distance, top, total


@njit(inline="always")
def _add(work: Any, row: int, value: Any) -> None:
    store(work, row, load(work, row) + value)


@njit(inline="always")
def _two_places(
    work: Any, i: int, links: Packed, intercept: Any, totals: Any, exact: bool, with_slopes: bool
) -> None:
    """The pairs of places i and i + 1 with those after them. Two at once keep the processor busy."""
    a, b = i * _FIELDS, (i + 1) * _FIELDS
    a_x, a_y, a_slope = load(work, a + _X), load(work, a + _Y), load(work, a + _SLOPE)
    b_x, b_y, b_slope = load(work, b + _X), load(work, b + _Y), load(work, b + _SLOPE)
    a_pull_x = a_pull_y = a_pull_slope = b_pull_x = b_pull_y = b_pull_slope = spread(0)
    value = surplus = spread(0)
    for pair in range(len(links)):
        c = b + pair * _FIELDS
        x, y, slope = load(work, c + _X), load(work, c + _Y), load(work, c + _SLOPE)
        a_dx, a_dy, b_dx, b_dy = x - a_x, y - a_y, x - b_x, y - b_y
        a_steepness = a_slope + slope if with_slopes else spread(1)
        b_steepness = b_slope + slope if with_slopes else spread(1)
        a_pull, a_residual, a_distance, a_top, a_total = pair_terms(
            a_dx, a_dy, a_steepness, intercept, links[pair, 0], links[pair, 1], exact
        )
        b_pull, b_residual, b_distance, b_top, b_total = pair_terms(
            b_dx, b_dy, b_steepness, intercept, links[pair, 2], links[pair, 3], exact
        )
        if exact:
            value = value + (a_top + b_top - log2(a_total * b_total))
        surplus = surplus + (a_residual + b_residual)
        a_pull_x = multiply_add(a_pull, a_dx, a_pull_x)
        a_pull_y = multiply_add(a_pull, a_dy, a_pull_y)
        b_pull_x = multiply_add(b_pull, b_dx, b_pull_x)
        b_pull_y = multiply_add(b_pull, b_dy, b_pull_y)
        pull_x, pull_y = load(work, c + _PULL_X), load(work, c + _PULL_Y)
        store(work, c + _PULL_X, multiply_add(-a_pull, a_dx, multiply_add(-b_pull, b_dx, pull_x)))
        store(work, c + _PULL_Y, multiply_add(-a_pull, a_dy, multiply_add(-b_pull, b_dy, pull_y)))
        if with_slopes:
            by_a, by_b = a_residual * a_distance, b_residual * b_distance
            a_pull_slope, b_pull_slope = a_pull_slope + by_a, b_pull_slope + by_b
            _add(work, c + _PULL_SLOPE, by_a + by_b)
    for at, pull_x, pull_y, pull_slope in (
        (a, a_pull_x, a_pull_y, a_pull_slope),
        (b, b_pull_x, b_pull_y, b_pull_slope),
    ):
        _add(work, at + _PULL_X, pull_x)
        _add(work, at + _PULL_Y, pull_y)
        _add(work, at + _PULL_SLOPE, pull_slope)
    store(totals, 0, value)
    store(totals, 1, surplus)


@njit(inline="always")
def _aligned_rows(count: int) -> Any:
    """Zeros, with each row on a cache line of its own."""
    spare = np.zeros((count + 1) * WIDTH, np.float32)
    start = (64 - np.int64(spare.ctypes.data) % 64) % 64 // 4
    return spare[start : start + count * WIDTH].reshape(-1, WIDTH)


@cache
def compiled(exact: bool, with_slopes: bool) -> Callable[..., None]:
    """The kernel, with only the work that these two need."""

    def sweep(
        links: Packed,
        positions: Doubles,
        logs: Doubles,
        by_day: Doubles,
        by_positions: Singles,
        by_logs: Doubles,
        blocks: NDArray[np.int64],
    ) -> None:
        """For logit = a − distance × the mean of two slopes 1/g, with `logs` of a and then each g.

        For these blocks, it writes each day's log likelihood, the gradient by the positions (both
        are days by 2 by places), and a row for each block of the gradient by the logs.
        """
        days, _, places = positions.shape
        work, totals = _aligned_rows(_FIELDS * places), _aligned_rows(2)
        fields, intercept = work.reshape(places, _FIELDS, WIDTH), np.exp(logs[0])
        scaled = spread(intercept * LOG2_E if exact else min(intercept * LOG2_E, 120.0))
        if with_slopes:
            for place in range(places):
                store(work, place * _FIELDS + _SLOPE, spread(np.exp(-logs[1 + place]) / 2))
        for block in blocks:
            first = block * WIDTH
            filled = min(WIDTH, days - first)
            for place in range(places):
                for field in (_PULL_X, _PULL_Y, _PULL_SLOPE):
                    store(work, place * _FIELDS + field, spread(0))
            for day in range(filled):
                x, y = positions[first + day, 0], positions[first + day, 1]
                for place in range(places):
                    fields[place, _X, day] = x[place] * LOG2_E
                    fields[place, _Y, day] = y[place] * LOG2_E
            value, surplus, done = np.zeros(WIDTH), np.zeros(WIDTH), 0
            for i in range(0, places - 1, 2):
                rows = links[block, done : done + places - 1 - i]
                done += len(rows)
                _two_places(work, i, rows, scaled, totals, exact, with_slopes)
                for day in range(WIDTH):
                    value[day] += totals[0, day]
                    surplus[day] += totals[1, day]
            by_logs[block, 0] = surplus.sum() * intercept
            for day in range(filled):
                by_day[first + day] = value[day] / LOG2_E
                x, y = by_positions[first + day, 0], by_positions[first + day, 1]
                for place in range(places):
                    x[place], y[place] = fields[place, _PULL_X, day], fields[place, _PULL_Y, day]
                    if with_slopes:
                        pull = fields[place, _PULL_SLOPE, day] * fields[place, _SLOPE, day]
                        by_logs[block, 1 + place] += pull / LOG2_E

    sweep.__qualname__ += f"_{exact:d}{with_slopes:d}"  # Numba's cache tells machine code by name
    return njit(cache=True, nogil=True, error_model="numpy")(sweep)
