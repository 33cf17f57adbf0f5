"""Each place's cases in the coming weeks, with intervals from the model's own past errors."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.analytics.forecasts import curves, skill
from outbreakgraph.errors import InputError
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.transactions import View, reading
from outbreakgraph.studies.arguments import (
    Day,
    check_choice,
    check_range,
    dataset,
    forecast_range,
    reported_span,
)
from outbreakgraph.studies.panels import Places, choose_places
from outbreakgraph.studies.results import data_notes, described, long_table, on_days
from outbreakgraph.studies.study import read_counts
from outbreakgraph.system import progress
from outbreakgraph.system.parallel import run_parts
from outbreakgraph.system.phrases import counted

_ERROR_WEEKS = 4
_MOST_PLACES = 600
_INTERVAL = np.array([0.025, 0.975])
_HUB_LEVELS = np.array([0.01, 0.025, *np.arange(1, 20) / 20, 0.975, 0.99])
_WEEK = pd.Timedelta(days=7)


@dataclass(frozen=True)
class _History:
    outbreak: pd.Series
    places: pd.DataFrame
    origins: pd.DatetimeIndex
    totals: pd.DataFrame
    notes: list[str]

    def weekly(self, until: pd.Timestamp) -> Matrix:
        """Counted back from `until`, so that the last week is a whole one and nothing later is seen."""
        return self.totals.loc[:until].to_numpy()[::-7][::-1]

    @property
    def known_start(self) -> np.ndarray:
        return ~(self.totals.iloc[0] > 0).to_numpy()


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
) -> pd.DataFrame:
    """Forecast each place's total cases from older outbreaks like it (Colliri and Zhao 2020).

    The columns are id, date, total_cases, and low and high (95%); then name, the two baselines, and
    the reason wherever a number is missing. `hubverse` gives quantiles in the forecast hubs' layout.
    `backtest` compares the model with the baselines, once a week from `start` to `end`.
    """
    check_range("weeks", weeks, 1, 12)
    check_choice("communities", communities, ("walktrap", "fast-greedy"))

    def read(view: View) -> _History:
        chosen = dataset(view, "outbreak", outbreak)
        origins = forecast_range(chosen, backtest, date, start, end, 7)[::7]
        first, last = reported_span(chosen)
        days = pd.date_range(first, min(origins[-1] + _WEEK * (weeks * backtest), last), unit="s")
        counts = read_counts(view, str(chosen.name), days, 1)
        reported = counts.places[~np.isnan(counts.total[-1])]
        table, notes = choose_places(view, str(chosen.name), reported, places, by)
        if len(table) > _MOST_PLACES:
            raise InputError(
                f"{len(table):,} places are past the limit of {_MOST_PLACES}. See --by and --places."
            )
        totals = pd.DataFrame(counts.total, days, counts.places.index)[table.index]
        return _History(
            chosen, table, origins, totals, [*data_notes(view, "outbreak", chosen), *notes]
        )

    history, model = reading(graph, read), curves.Model(communities)
    earliest = history.origins[0] - _WEEK * (weeks + _ERROR_WEEKS - 1)
    days = [
        day
        for day in pd.date_range(earliest, history.origins[-1], freq="7D")
        if day >= history.totals.index[0]
    ]
    with progress.task("Forecasting", len(days)) as advance:
        parts = [(history.weekly(day), history.known_start, weeks, model) for day in days]
        made = dict(
            zip(days, run_parts(curves.with_baselines, parts, scheduler, advance), strict=True)
        )
    if backtest:
        return _backtest(history, made, weeks)
    return (_for_hubs if hubverse else _table)(history, made, weeks)


Made = dict[pd.Timestamp, tuple[np.ndarray, np.ndarray]]


def _quantiles(
    history: _History, made: Made, origin: pd.Timestamp, method: int, week: int, levels: np.ndarray
) -> Matrix:
    """From the errors of the last few forecasts as far ahead whose outcome was known at `origin`."""
    totals, ahead = history.totals, _WEEK * (week + 1)
    past = [np.empty((2, 0))]
    for back in range(_ERROR_WEEKS):
        if (day := origin - ahead - _WEEK * back) in made:
            then, actual = totals.loc[[day, day + ahead]].to_numpy()
            past.append(np.array([then, curves.errors(made[day][0][method, week], actual)]))
    return curves.quantiles(
        totals.loc[origin].to_numpy(), made[origin][0][method, week], np.hstack(past), levels
    )


def _interval(
    history: _History, made: Made, origin: pd.Timestamp, method: int, week: int
) -> tuple[np.ndarray, np.ndarray]:
    """Widened where need be to hold the forecast itself, which past errors may all lie beside."""
    low, high = _quantiles(history, made, origin, method, week, _INTERVAL)
    point = made[origin][0][method, week]
    return np.minimum(low, point), np.maximum(high, point)


def _table(history: _History, made: Made, weeks: int) -> pd.DataFrame:
    (origin,) = history.origins
    (network, no_growth, last_growth), reasons = made[origin]
    low, high = np.swapaxes(
        [_interval(history, made, origin, 0, week) for week in range(weeks)], 0, 1
    )
    reasons = np.where(
        (reasons == "") & np.isnan(low), "too few past forecasts for an interval", reasons
    )
    days = pd.date_range(origin + _WEEK, periods=weeks, freq="7D", unit="s")
    values = {
        "total_cases": network,
        "low": low,
        "high": high,
        "no_growth": no_growth,
        "last_growth": last_growth,
    }
    frame = long_table(days, history.places[["name"]], **values, reason=reasons)
    frame = frame[
        ["id", "date", "total_cases", "low", "high", "name", "no_growth", "last_growth", "reason"]
    ]
    frame = frame.iloc[
        np.lexsort((frame["date"], frame["id"], -np.tile(np.nan_to_num(network[0]), weeks)))
    ]
    missing = Counter(reasons[0][np.isnan(network[0])].tolist())
    notes = [
        f"{counted(len(history.places) - missing.total(), 'place')} of {len(history.places)} can be forecast. "
        "Low and high hold 95% of the model's recent errors. "
        "The baselines assume no growth, and last week's rate of growth.",
        *(
            f"No forecast for {counted(count, 'place')}, each because {reason}."
            for reason, count in missing.most_common()
        ),
        *history.notes,
    ]
    return described(
        frame, f"Total cases forecast on {on_days(history.origins)}", notes, history.outbreak
    )


def _for_hubs(history: _History, made: Made, weeks: int) -> pd.DataFrame:
    (origin,) = history.origins
    frame = pd.concat(
        pd.DataFrame(
            {
                "reference_date": origin,
                "target": "wk cum cases",
                "horizon": week + 1,
                "location": np.repeat(history.places.index, len(_HUB_LEVELS)),
                "target_end_date": origin + _WEEK * (week + 1),
                "output_type": "quantile",
                "output_type_id": np.tile(_HUB_LEVELS, len(history.places)),
                "value": _quantiles(history, made, origin, 0, week, _HUB_LEVELS).T.ravel(),
            }
        )
        for week in range(weeks)
    ).dropna()
    notes = [
        "Places with no forecast, or too few past errors for quantiles, have no rows.",
        *history.notes,
    ]
    return described(
        frame,
        f"Quantiles of total cases, forecast on {on_days(history.origins)}",
        notes,
        history.outbreak,
    )


def _backtest(history: _History, made: Made, weeks: int) -> pd.DataFrame:
    parts = []
    for origin in history.origins:
        for week in range(weeks):
            if (day := origin + _WEEK * (week + 1)) not in history.totals.index:
                continue
            actual = history.totals.loc[day].to_numpy()
            for method, name in enumerate(curves.METHODS):
                low, high = _interval(history, made, origin, method, week)
                error = np.abs(curves.errors(made[origin][0][method, week], actual))
                inside = np.where(np.isnan(low), np.nan, (low <= actual) & (actual <= high))
                parts.append(
                    pd.DataFrame(
                        {"method": name, "weeks": week + 1, "error": error, "inside": inside}
                    )
                )
    scored = pd.concat(parts).dropna(subset="error")
    if scored.empty:
        raise InputError(
            "No place could be forecast on these days: that takes an older outbreak that grew like it."
        )
    frame = scored.groupby(["weeks", "method"], sort=False).agg(
        mean_log_error=("error", "mean"),
        median_log_error=("error", "median"),
        coverage=("inside", "mean"),
        forecasts=("error", "size"),
    )
    notes = []
    for week, errors in frame["mean_log_error"].round(2).unstack().iterrows():
        best = errors.drop("network").idxmin()
        notes.append(
            f"At {counted(week, 'week')} ahead, the model {skill.verdict(errors[best] - errors['network'])} {best} "
            f"(mean error {errors['network']:.2f} against {errors[best]:.2f})."
        )
    notes.append(
        "An error is |ln(forecast / actual)|, so 0.1 is about 10%. Coverage is of the 95% intervals."
    )
    title = f"Backtest of weekly forecasts, from {on_days(history.origins)}"
    return described(
        frame.swaplevel().reset_index(), title, [*notes, *history.notes], history.outbreak
    )
