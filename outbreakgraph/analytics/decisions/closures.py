"""The closures that remove the most risk for the passengers that may be lost: a knapsack."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, milp

_FIRST_GAP = 1e-4
_SECONDS = 30
_MOST_STATES = 300_000
_ROUNDING = 1e-10
_WEIGHT_DECIMALS = 7  # sums that differ only past these are the same weight
# The solver's tolerances are absolute, so risk and passengers are scaled to lie far above them.
_LARGEST_VALUE = 1e3
_CAPACITY = 1e4

Choice = NDArray[np.bool_]


class _Step(NamedTuple):
    """Where each choice that was kept after one item came from."""

    kept: NDArray[np.int32]
    """Positions among the earlier choices without the item, followed by the same ones with it."""
    earlier_choices: int


def best(
    risk: np.ndarray, passengers: np.ndarray, budget: float, gap: float = 0
) -> tuple[Choice, float]:
    """Which routes to close, and the most that a better choice could add, as a share.

    That is 0, unless `gap` allows more or too many routes tie for the optimum to be proved.
    """
    budget *= 1 + _ROUNDING
    is_candidate = (risk > 0) & (passengers <= budget)
    if passengers[is_candidate].sum() <= budget:
        return is_candidate, 0.0
    items = np.flatnonzero(is_candidate)
    items = items[np.argsort(passengers[items] / risk[items], kind="stable")]
    values = risk[items] / risk[items].max() * _LARGEST_VALUE
    weights = passengers[items] / budget * _CAPACITY

    taken, gap_left = _nearly_best(values, weights, gap or _FIRST_GAP)
    if not gap:
        optimum = _optimum(values, weights, known=taken)
        if optimum is not None:
            taken, gap_left = optimum, 0.0
    chosen = np.zeros(len(risk), bool)
    chosen[items] = taken
    return chosen, gap_left


def _nearly_best(values: np.ndarray, weights: np.ndarray, gap: float) -> tuple[Choice, float]:
    """By branch and bound, a choice within `gap` of the optimum, and the gap that it reached."""
    found = milp(
        -values,
        integrality=np.ones(len(values)),
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(weights, ub=_CAPACITY),
        options={"mip_rel_gap": gap, "time_limit": _SECONDS, "presolve": False},
    )
    return found.x > 0.5, float(found.mip_gap)


def _optimum(values: np.ndarray, weights: np.ndarray, known: Choice) -> Choice | None:
    """The optimum, for items in falling order of value for weight; None if the search grows too large.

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
            return None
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
