"""The knapsack problem: the items worth most together, within a limit on their weight."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

_MOST_STATES = 50_000
_ROUNDING = 1e-10
_CAPACITY = 1e4  # weights are scaled to this limit
_WEIGHT_DECIMALS = 7  # sums that differ only past these are the same weight

Choice = NDArray[np.bool_]


class _Step(NamedTuple):
    """Where each choice that was kept after one item came from."""

    kept: NDArray[np.int32]
    """Positions among the earlier choices without the item, followed by the same ones with it."""
    earlier_choices: int


def optimum(values: np.ndarray, weights: np.ndarray, limit: float, known: Choice) -> Choice:
    """The best choice, or the `known` one if too many items tie for a better one to be found."""
    items = np.flatnonzero((values > 0) & (weights <= limit))
    if known[items].all():
        return known
    items = items[np.argsort(weights[items] / values[items], kind="stable")]
    taken = np.zeros(len(values), bool)
    taken[items] = _search(values[items], weights[items] / limit * _CAPACITY, known[items])
    return taken


def _search(values: np.ndarray, weights: np.ndarray, known: Choice) -> Choice:
    """For items in falling order of value for weight.

    Routes from one country carry nearly the same risk a passenger, and branching takes minutes to
    tell them apart. This keeps, item by item, only the choices that no other beats on both counts
    and that could still beat the `known` one.
    """
    to_beat = values[known].sum() * (1 + _ROUNDING)
    running_weight = np.concatenate([[0], np.cumsum(weights)])
    running_value = np.concatenate([[0], np.cumsum(values)])
    weight, value = np.zeros(1), np.zeros(1)  # of each choice so far; at first, of taking nothing
    steps = []
    for item in range(len(values)):
        earlier_choices = len(weight)
        weight = np.concatenate([weight, weight + weights[item]])
        value = np.concatenate([value, value + values[item]])
        # No choice can gain more than by filling its room with the next items, the last in part.
        filled_to = _CAPACITY - weight + running_weight[item + 1]
        most_gain = np.interp(filled_to, running_weight, running_value) - running_value[item + 1]
        promising = np.flatnonzero((weight <= _CAPACITY) & (value + most_gain > to_beat))
        if not len(promising):
            return known
        kept = promising[_unbeaten(weight[promising], value[promising])]
        if len(kept) > _MOST_STATES:
            return known
        weight, value = weight[kept], value[kept]
        steps.append(_Step(kept.astype(np.int32), earlier_choices))
    return _traced_back(steps)


def _unbeaten(weight: np.ndarray, value: np.ndarray) -> NDArray[np.intp]:
    """The choices that are worth more than every lighter one, lightest first."""
    lightest_first = np.lexsort((-value, weight.round(_WEIGHT_DECIMALS)))
    best_so_far = np.maximum.accumulate(value[lightest_first])
    return lightest_first[np.diff(best_so_far, prepend=-1) > 0]


def _traced_back(steps: list[_Step]) -> Choice:
    """The items of the last step's last choice, which is the one worth most."""
    taken = np.zeros(len(steps), bool)
    choice = len(steps[-1].kept) - 1
    for item in reversed(range(len(steps))):
        step = steps[item]
        position = int(step.kept[choice])
        taken[item] = position >= step.earlier_choices
        choice = position % step.earlier_choices
    return taken
