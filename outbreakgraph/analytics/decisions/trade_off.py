"""The trade-off curve: the most risk that closures can remove, for each budget of passengers."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from outbreakgraph.analytics.decisions import closures
from outbreakgraph.analytics.decisions.route_values import Choice, Entries, route_values

_BUDGETS = np.array([0, 0.5, 1, 2, 3, 5, 7.5, 10, 15, *range(20, 101, 10)]) / 100
_BUDGET_STEPS = 1000  # a ban's cost is rounded up to a tenth of a percent


def choices(entries: Entries, budget: float, bans: Sequence[Choice]) -> dict[float, Choice]:
    """The routes to close for each budget, as a share of the passengers, in rising order.

    `budget` gets the thorough search. Each ban's cost is among the budgets too, or a ban could lie
    above the curve's straight lines.
    """
    values = route_values(entries)
    everyone = entries.passengers.sum()
    ban_costs = np.array([entries.passengers[ban].sum() / (everyone or 1) for ban in bans])
    ban_budgets = np.minimum(np.ceil(ban_costs * _BUDGET_STEPS) / _BUDGET_STEPS, 1)
    found = {}
    previous = np.zeros(len(entries.passengers), bool)
    for share in sorted({*_BUDGETS, *ban_budgets, budget}):
        passengers = share * everyone
        affordable = [
            previous,
            *(ban for ban in bans if entries.passengers[ban].sum() <= passengers),
        ]
        to_beat = max(affordable, key=values.removed)
        if share == budget:
            closed = closures.best(values, passengers, affordable)
        else:
            closed = closures.good(values, passengers, [to_beat])
        found[share] = previous = closures.without_idle(values, closed, values.removed(to_beat))
    return found


def curve(entries: Entries, chosen: dict[float, Choice]) -> pd.DataFrame:
    """A row for each budget, with the number of closures, the risk removed and the passengers lost."""
    frame = pd.DataFrame(
        {
            "budget": list(chosen),
            "closures": [closed.sum() for closed in chosen.values()],
            "risk_removed": [entries.removed_by_route(closed).sum() for closed in chosen.values()],
            "passengers_lost": [entries.passengers[closed].sum() for closed in chosen.values()],
        }
    )
    return with_shares(frame, entries)


def with_shares(frame: pd.DataFrame, entries: Entries) -> pd.DataFrame:
    """Add the risk removed and the passengers lost as shares, which are 0 if there is none."""
    return frame.assign(
        removed_share=share_of_all(frame["risk_removed"], entries.risk.sum()),
        lost_share=share_of_all(frame["passengers_lost"], entries.passengers.sum()),
    )


def share_of_all(part: pd.Series, whole: float) -> pd.Series:
    """Sums taken in another order can leave a share a hair above 1."""
    return (part / (whole or 1)).clip(upper=1)
