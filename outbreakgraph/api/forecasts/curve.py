"""Each place's cases in the coming weeks."""

import pandas as pd

from outbreakgraph.api.forecasts import curve_default, curve_network
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.transactions import View, reading
from outbreakgraph.studies.arguments import (
    Day,
    as_it_stood,
    check_choice,
    check_range,
    dataset,
    forecast_range,
)
from outbreakgraph.studies.case_history import CaseHistory, read_case_history
from outbreakgraph.studies.panels import Places


def curve(
    graph: Graph,
    *,
    date: Day | None = None,
    weeks: int = 2,
    backtest: bool = False,
    start: Day | None = None,
    end: Day | None = None,
    hubverse: bool = False,
    communities: str = "walktrap",
    places: Places = None,
    by: str | None = None,
    scheduler: str | None = None,
    outbreak: str | None = None,
    as_of: Day | None = None,
    method: str = "default",
) -> pd.DataFrame:
    """Forecast each place's cases, week by week. `method="network"` is Colliri and Zhao's (2020).

    The columns are id, date, total_cases, and low and high (95%); name, two baselines of the total,
    and the reason wherever a number is missing; the week's new_cases, new_low and new_high; and
    last_week's cases, their growth a week and their doubling_days, which are negative for halving.
    `attrs["recent"]` has the weeks before, and `attrs["quartiles"]` each row's 50% interval.

    `hubverse` gives quantiles in the forecast hubs' layout. `backtest` scores the methods beside
    baselines, once a week from `start` to `end`; relative_wis under 1 beats the hubs' flat one.
    """
    graph = as_it_stood(graph, as_of)
    check_range("weeks", weeks, 1, 12)
    check_choice("communities", communities, ("walktrap", "fast-greedy"))
    check_choice("method", method, ("default", "network"))

    def read(view: View) -> CaseHistory:
        chosen = dataset(view, "outbreak", outbreak)
        origins = forecast_range(chosen, backtest, date, start, end, ahead_days=7)[::7]
        return read_case_history(
            view,
            chosen,
            origins,
            weeks_after=weeks if backtest else 0,
            places=places,
            by=by,
            from_the_start=backtest or method == "network",
        )

    history = reading(graph, read)
    if method == "network":
        record = curve_network.record_of(history, weeks, communities, scheduler)
        if backtest:
            return curve_network.backtest(history, record, weeks)
        return (curve_network.for_hubs if hubverse else curve_network.table)(history, record, weeks)
    if backtest:
        return curve_default.backtest(history, weeks, communities, scheduler)
    return (curve_default.for_hubs if hubverse else curve_default.table)(history, weeks)
