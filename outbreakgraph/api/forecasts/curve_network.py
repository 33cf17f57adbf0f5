"""`curve --method network`: totals by older outbreaks alike, with intervals from its own past errors."""

from collections import Counter

import numpy as np
import pandas as pd

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.analytics.forecasts import curve_record, curves, skill
from outbreakgraph.analytics.forecasts.curve_record import Record
from outbreakgraph.analytics.forecasts.weekly.regression import LEVELS
from outbreakgraph.api.forecasts.curve_tables import forecast_table, hub_rows
from outbreakgraph.errors import InputError, NoAnswerError
from outbreakgraph.studies.case_history import CaseHistory
from outbreakgraph.studies.results import described, on_days
from outbreakgraph.system import progress
from outbreakgraph.system.parallel import run_parts
from outbreakgraph.system.phrases import counted

MOST_PLACES = 600


def record_of(history: CaseHistory, weeks: int, communities: str, scheduler: str | None) -> Record:
    if len(history.places) > MOST_PLACES:
        raise InputError(
            f"{len(history.places):,} places are past this method's limit of {MOST_PLACES}. "
            "See --by and --places."
        )
    counts = history.counts

    def by_place(totals: Matrix) -> pd.DataFrame:
        return pd.DataFrame(totals[:, history.columns], counts.days, history.places.index)

    totals = by_place(counts.totals_known_on(None, counts.days))
    for day in history.as_published:
        totals.loc[day] = history.totals(day)
    days = curve_record.days_to_forecast(totals, history.origins, weeks)
    known_start, model = curve_record.has_known_start(totals), curves.Model(communities)
    with progress.task("Forecasting", len(days)) as advance:
        parts = [(_weekly_totals(history, day), known_start, weeks, model) for day in days]
        forecasts = run_parts(curves.with_baselines, parts, scheduler, advance)
    return Record(
        totals=totals,
        in_hindsight=by_place(counts.estimated_total),
        forecasts=dict(zip(days, forecasts, strict=True)),
    )


def _weekly_totals(history: CaseHistory, until: pd.Timestamp) -> Matrix:
    """Counted back from `until`, so that the last week is whole and nothing later is seen."""
    days = history.counts.days
    week_ends = days[(days <= until) & ((until - days).days % 7 == 0)]
    return history.known_on(until).totals_known_on(until, week_ends)[:, history.columns]


def table(history: CaseHistory, record: Record, weeks: int) -> pd.DataFrame:
    origin = history.origins[0]
    forecast = record.forecasts[origin]
    total_cases = forecast.totals["network"]
    low, high = np.empty_like(total_cases), np.empty_like(total_cases)
    for week in range(weeks):
        low[week], high[week] = record.interval(origin, "network", weeks_ahead=week + 1)
    lacks_only_interval = (forecast.reasons == "") & np.isnan(low)
    reasons = np.where(
        lacks_only_interval, "too few past forecasts for an interval", forecast.reasons
    )
    missing = Counter(reasons[0][np.isnan(total_cases[0])].tolist())
    notes = [
        f"{counted(len(history.places) - missing.total(), 'place')} of {len(history.places)} can be forecast. "
        "Low and high hold 95% of the model's recent errors. "
        "The baselines assume no growth, and last week's rate of growth."
    ]
    for reason, count in missing.most_common():
        notes.append(f"No forecast for {counted(count, 'place')}, each because {reason}.")
    week_before = np.vstack([history.totals(origin), total_cases[:-1]])
    return forecast_table(
        history,
        "Total cases",
        notes,
        order=total_cases[0],
        total_cases=total_cases,
        low=low,
        high=high,
        no_growth=forecast.totals["no growth"],
        last_growth=forecast.totals["last week's growth"],
        reason=reasons,
        new_cases=total_cases - week_before,
        new_low=(low - week_before).clip(0),
        new_high=high - week_before,
    )


def for_hubs(history: CaseHistory, record: Record, weeks: int) -> pd.DataFrame:
    origin = history.origins[0]
    quantiles = [record.quantiles(origin, "network", week + 1, LEVELS) for week in range(weeks)]
    notes = [
        "Places with no forecast, or too few past errors for quantiles, have no rows.",
        *history.notes,
    ]
    title = f"Quantiles of total cases, forecast on {on_days(history.origins)}"
    frame = hub_rows(history, "wk cum cases", np.array(quantiles))
    return described(frame, title, notes, history.outbreak)


def backtest(history: CaseHistory, record: Record, weeks: int) -> pd.DataFrame:
    frame = record.backtest(history.origins, weeks)
    if frame.empty:
        raise NoAnswerError(
            "No place could be forecast on these days: that takes an older outbreak that grew like it."
        )
    notes = []
    for week, errors in frame["mean_log_error"].round(2).unstack().iterrows():
        baseline = errors.drop("network").idxmin()
        ours, theirs = errors["network"], errors[baseline]
        notes.append(
            f"At {counted(week, 'week')} ahead, the model {skill.verdict(theirs - ours)} {baseline} "
            f"(mean error {ours:.2f} against {theirs:.2f})."
        )
    notes.append(
        "An error is |ln(forecast / actual)|, so 0.1 is about 10%. Coverage is of the 95% intervals."
    )
    title = f"Backtest of weekly forecasts, from {on_days(history.origins)}"
    return described(
        frame.swaplevel().reset_index(), title, [*notes, *history.notes], history.outbreak
    )
