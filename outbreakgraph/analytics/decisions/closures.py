"""The closures that remove the most risk for the passengers that may be lost: a knapsack."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, milp

_FIRST_GAP = 1e-4
_SECONDS = 30
_MOST_STATES = 300_000
_ROUNDING = 1e-10

Choice = NDArray[np.bool_]


def best(
    risk: np.ndarray, passengers: np.ndarray, budget: float, gap: float = 0
) -> tuple[Choice, float]:
    """Which routes to close, and the most that a better choice could add, as a share.

    That is 0, unless `gap` allows more or too many routes tie for the optimum to be proved.
    """
    budget *= 1 + _ROUNDING
    chosen = (risk > 0) & (passengers <= budget)
    if passengers[chosen].sum() <= budget:
        return chosen, 0.0
    items = np.flatnonzero(chosen)
    items = items[np.argsort(passengers[items] / risk[items], kind="stable")]
    values, weights = risk[items] / risk[items].max() * 1e3, passengers[items] / budget * 1e4
    found = milp(
        -values,  # scaled to lie far above the solver's tolerances, which are absolute
        integrality=np.ones(len(items)),
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(weights, ub=1e4),
        options={"mip_rel_gap": gap or _FIRST_GAP, "time_limit": _SECONDS, "presolve": False},
    )
    proved = None if gap else _close_gap(values, weights, 1e4, found.x > 0.5)
    chosen[items] = found.x > 0.5 if proved is None else proved
    return chosen, float(found.mip_gap) if proved is None else 0.0


def delay_days(share_removed: np.ndarray, growth_per_day: float) -> np.ndarray:
    """The days until growth makes good the risk removed; NaN if it is not growing, or none is left."""
    left = np.where(share_removed < 1 - 1e-12, 1 - share_removed, np.nan)
    return -np.log(left) / (growth_per_day if growth_per_day > 0 else np.nan) + 0.0


def _close_gap(
    values: np.ndarray, weights: np.ndarray, budget: float, known: Choice
) -> Choice | None:
    """The optimum, for items in falling order of value for weight; None if the search grows too large.

    Routes from one country carry nearly the same risk a passenger, and branching takes minutes to
    tell them apart. This keeps, item by item, only the choices that no other beats on both counts
    and that could still beat the `known` one.
    """
    to_beat = values[known].sum() * (1 + _ROUNDING)
    all_weights, all_values = (np.concatenate([[0], np.cumsum(a)]) for a in (weights, values))
    weight, value, steps = np.zeros(1), np.zeros(1), []
    for item in range(len(values)):
        before = len(weight)
        weight = np.concatenate([weight, weight + weights[item]])
        value = np.concatenate([value, value + values[item]])
        rest = (
            np.interp(budget - weight + all_weights[item + 1], all_weights, all_values)
            - all_values[item + 1]
        )
        kept = np.flatnonzero((weight <= budget) & (value + rest > to_beat))
        if not len(kept):
            return known
        kept = kept[np.lexsort((-value[kept], weight[kept].round(7)))]
        kept = kept[np.diff(np.maximum.accumulate(value[kept]), prepend=-1) > 0]
        if len(kept) > _MOST_STATES:
            return None
        weight, value = weight[kept], value[kept]
        steps.append((kept.astype(np.int32), before))
    better, state = np.zeros(len(values), bool), len(value) - 1
    for item, (sources, before) in reversed(list(enumerate(steps))):
        better[item], state = divmod(int(sources[state]), before)
    return better
