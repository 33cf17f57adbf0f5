"""The default method of `curve`: its table, its quantiles for forecast hubs, and its backtest."""

import numpy as np
import pandas as pd

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.analytics.forecasts import skill
from outbreakgraph.analytics.forecasts.weekly import record
from outbreakgraph.analytics.forecasts.weekly.forecast import HIGH, LOW, MEDIAN, quantiles_of
from outbreakgraph.analytics.forecasts.weekly.regression import LEVELS
from outbreakgraph.api.forecasts import curve_network
from outbreakgraph.api.forecasts.curve_tables import forecast_table, hub_rows
from outbreakgraph.errors import NoAnswerError
from outbreakgraph.studies.case_history import CaseHistory
from outbreakgraph.studies.results import described, on_days
from outbreakgraph.studies.track_record import record_note
from outbreakgraph.system import progress
from outbreakgraph.system.parallel import run_parts
from outbreakgraph.system.phrases import counted, listed

_NO_CASE, _ONE_REPORT = "it has no case yet", "it has only one report"
_STARTS_SCORED, _FEWEST_STARTS = 8, 4
_OF_TOTALS = ("no growth", "last week's growth")
_BACKTEST_COLUMNS = (
    "method weeks mean_log_error median_log_error coverage forecasts relative_wis relative_wis_log "
    "half_coverage"
)


def table(history: CaseHistory, weeks: int) -> pd.DataFrame:
    origin = history.origins[0]
    cases, now = history.weekly(origin), history.totals(origin)
    new = _quantiles(cases, now, history.population, weeks)
    totals = now + new.cumsum(axis=0)
    reasons = np.select([~(now > 0), np.isnan(new[0, MEDIAN])], [_NO_CASE, _ONE_REPORT], "")
    no_growth, last_growth = _baselines_of_totals(cases, now, weeks)
    notes = [
        f"{counted((reasons == '').sum(), 'place')} of {len(reasons)} can be forecast. Each figure is "
        "a median, and low and high hold the outcome 95% of the time. They are of reported cases, "
        "and know nothing of measures to come.",
        record_note("curve"),
        *_so_far(cases, history.population),
    ]
    for reason in (_NO_CASE, _ONE_REPORT):
        if count := (reasons == reason).sum():
            notes.append(f"No forecast for {counted(count, 'place')}, each because {reason}.")
    silent = history.places["name"][np.isnan(cases[-1]) & (reasons == "")]
    if len(silent):
        notes.append(
            f"Last week's count is missing or far out of line for {listed(silent, 3)}, so the forecast "
            "goes on from the week before."
        )
    return forecast_table(
        history,
        "Weekly cases",
        notes,
        order=new[0, MEDIAN],
        quartiles=(new[:, record.QUARTILES[0]], new[:, record.QUARTILES[1]]),
        total_cases=totals[:, MEDIAN],
        low=totals[:, LOW],
        high=totals[:, HIGH],
        no_growth=no_growth,
        last_growth=last_growth,
        reason=np.tile(reasons, (weeks, 1)),
        new_cases=new[:, MEDIAN],
        new_low=new[:, LOW],
        new_high=new[:, HIGH],
    )


def for_hubs(history: CaseHistory, weeks: int) -> pd.DataFrame:
    origin = history.origins[0]
    now = history.totals(origin)
    new = _quantiles(history.weekly(origin), now, history.population, weeks)
    totals = now + new.cumsum(axis=0)
    frame = pd.concat(
        [hub_rows(history, "wk cum cases", totals), hub_rows(history, "wk inc cases", new)]
    )
    notes = ["Places with no case, or only one report, have no rows.", record_note("curve")]
    title = f"Quantiles of total and weekly cases, forecast on {on_days(history.origins)}"
    return described(frame, title, [*notes, *history.notes], history.outbreak)


def backtest(
    history: CaseHistory, weeks: int, communities: str, scheduler: str | None
) -> pd.DataFrame:
    parts = [
        (
            history.weekly(day),
            history.totals(day),
            history.totals_after(day, weeks),
            history.population,
        )
        for day in history.origins
    ]
    with progress.task("Backtesting", len(parts)) as advance:
        scored = pd.concat(run_parts(_scored, parts, scheduler, advance))
    if scored.empty:
        raise NoAnswerError(
            "No place had both recent cases and a later report on any of these days."
        )
    frame = record.summary(scored)
    errors = scored.groupby(["weeks", "method"], sort=False)["error"]
    frame = frame.assign(mean_log_error=errors.mean(), median_log_error=errors.median())
    frame.loc[frame.index.isin(_OF_TOTALS, level="method"), ["coverage", "half_coverage"]] = np.nan
    notes = [_verdict(week, row) for week, row in frame.xs("default", level="method").iterrows()]
    notes.append(
        "Relative WIS is the weighted interval score of weekly cases, or of their logs, over the flat "
        "baseline's; less is better. The log errors are of total cases. Coverage is of the 95% "
        "intervals, and half_coverage of the 50%. Only places with a case in four weeks are scored."
    )
    if len(history.places) <= curve_network.MOST_PLACES:
        paper = curve_network.record_of(history, weeks, communities, scheduler)
        of_paper = paper.backtest(history.origins, weeks)
        frame = pd.concat([frame, of_paper[of_paper.index.isin(["network"], level="method")]])
        notes.append(
            "The network model is scored only where it has a forecast, so not on the same."
        )
    frame = frame.reset_index().sort_values("weeks", kind="stable")[_BACKTEST_COLUMNS.split()]
    title = f"Backtest of weekly forecasts, from {on_days(history.origins)}"
    return described(frame, title, [*notes, *history.notes], history.outbreak)


def _quantiles(cases: Matrix, now: np.ndarray, population: np.ndarray, weeks: int) -> np.ndarray:
    return np.where(now > 0, quantiles_of(cases, population, weeks), np.nan)


def _baselines_of_totals(cases: Matrix, now: np.ndarray, weeks: int) -> tuple[Matrix, Matrix]:
    """The total stands still, or goes on growing by last week's share."""
    last_week = np.nan_to_num(cases[-1])
    before = now - last_week
    factor = np.where(before >= 1, now / np.maximum(before, 1), 1)
    ahead = np.arange(1, weeks + 1)[:, None]
    return np.tile(now, (weeks, 1)), now * factor**ahead


def _scored(
    cases: Matrix, now: np.ndarray, later_totals: Matrix, population: np.ndarray
) -> pd.DataFrame:
    """The outcomes of one start date, with the `error` of each method's total."""
    weeks = len(later_totals) - 1
    forecasts = record.with_baseline(cases, population, weeks)
    for method, totals in zip(_OF_TOTALS, _baselines_of_totals(cases, now, weeks), strict=True):
        new = np.diff(totals, axis=0, prepend=now[None])
        forecasts[method] = np.repeat(new[:, None], len(LEVELS), axis=1)
    actual = np.where(record.is_active(cases) & (now > 0), np.diff(later_totals, axis=0), np.nan)
    scored = record.outcomes(forecasts, actual)
    said = np.stack([now + one[:, MEDIAN].cumsum(axis=0) for one in forecasts.values()])
    method = pd.Index(list(forecasts)).get_indexer(scored["method"])
    week, place = scored["weeks"].to_numpy(), scored["place"].to_numpy()
    ratio = np.maximum(later_totals[week, place], 1) / said[method, week - 1, place]
    return scored.assign(error=np.abs(np.log(ratio)))


def _verdict(week: object, row: pd.Series) -> str:
    on_cases, on_logs = (round(row[score], 2) for score in ("relative_wis", "relative_wis_log"))
    return (
        f"At {counted(int(str(week)), 'week')} ahead, the default {skill.verdict(1 - on_cases)} the flat "
        f"baseline on cases ({on_cases:.2f}) and {skill.verdict(1 - on_logs)} it on logs ({on_logs:.2f}); "
        f"its 95% intervals held {row['coverage']:.0%}."
    )


def _so_far(cases: Matrix, population: np.ndarray) -> list[str]:
    """How the forecasts of the last weeks would have done, if there are enough to say."""
    scored = record.lately(cases, population, _STARTS_SCORED)
    starts = scored["start"].nunique()
    if starts < _FEWEST_STARTS:
        return []
    row = record.summary(scored).xs("default", level="method").iloc[0]
    if np.isnan(row["relative_wis_log"]):
        return []
    score = round(row["relative_wis_log"], 2)
    return [
        f"On this outbreak so far: over its last {starts} weeks, one week ahead, the forecast "
        f"{skill.verdict(1 - score)} repeating last week (relative WIS {score:.2f} on logs), and its "
        f"95% intervals held {row['coverage']:.0%} of {counted(row['forecasts'], 'outcome')}."
    ]
