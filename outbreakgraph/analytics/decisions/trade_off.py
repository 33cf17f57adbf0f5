"""The trade-off curve: the most risk that closures can remove, for each budget of passengers."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from outbreakgraph.analytics.decisions import closures

_BUDGETS = np.array([0, 0.5, 1, 2, 3, 5, 7.5, 10, 15, *range(20, 101, 10)]) / 100
_BUDGET_STEPS = 1000  # a ban's cost is rounded up to a tenth of a percent
_GAP = 3e-3  # a point may fall this far short of the optimum, which is slow to prove


def curve(
    risk: np.ndarray,
    passengers: np.ndarray,
    *,
    all_passengers: float,
    solved: Mapping[float, closures.Choice],
    ban_costs: np.ndarray,
) -> pd.DataFrame:
    """A row for each budget, with the number of closures, the risk removed and the passengers lost.

    `risk` and `passengers` are by route. Budgets and `ban_costs` are shares of `all_passengers`, and
    `solved` holds the budgets whose answer is known. The curve is solved at each ban's cost too, or
    a ban could lie above its straight lines.
    """
    ban_budgets = np.minimum(np.ceil(ban_costs * _BUDGET_STEPS) / _BUDGET_STEPS, 1)
    budgets = sorted({*_BUDGETS, *ban_budgets, *solved})

    def best_for(budget: float) -> closures.Choice:
        if budget in solved:
            return solved[budget]
        chosen, _ = closures.best(risk, passengers, budget * all_passengers, gap=_GAP)
        return chosen

    choices = np.array([best_for(budget) for budget in budgets])
    frame = pd.DataFrame(
        {
            "budget": budgets,
            "closures": choices.sum(axis=1),
            "risk_removed": choices @ risk,
            "passengers_lost": choices @ passengers,
        }
    )
    return with_shares(frame, all_risk=risk.sum(), all_passengers=all_passengers)


def with_shares(frame: pd.DataFrame, *, all_risk: float, all_passengers: float) -> pd.DataFrame:
    """Add the risk removed and the passengers lost as shares, which are 0 if there is none."""
    return frame.assign(
        removed_share=frame["risk_removed"] / (all_risk or 1),
        lost_share=frame["passengers_lost"] / (all_passengers or 1),
    )
