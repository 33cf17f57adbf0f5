"""The paper's test of its indicators, on any outbreak, beside two naive baselines."""

from collections.abc import Sequence

import pandas as pd

from outbreakgraph.analytics.forecasts import skill
from outbreakgraph.analytics.risk import validation
from outbreakgraph.errors import InputError, NoAnswerError
from outbreakgraph.graph import reads
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.transactions import View, reading
from outbreakgraph.studies.arguments import Day, as_it_stood, reported_span
from outbreakgraph.studies.diseases import DiseaseChoice
from outbreakgraph.studies.exposure import expose
from outbreakgraph.studies.indicators import daily_indicators
from outbreakgraph.studies.results import described, on_days
from outbreakgraph.studies.study import Study, open_study, read_counts
from outbreakgraph.system.phrases import counted, listed

_INDICATORS = ("risk", "pagerank", "eigenvector", "passengers", "cases", "connections")
_BASELINES = {"passengers": "plain inbound passengers", "cases": "today's case count"}
_LONGEST_HORIZON_DAYS = 3650


def validate(
    graph: Graph,
    *,
    start: Day,
    end: Day,
    horizon: int | Sequence[int] = (0, 15, 30),
    daily: bool = False,
    disease: DiseaseChoice = None,
    outbreak: str | None = None,
    network: str | None = None,
    as_of: Day | None = None,
) -> pd.DataFrame:
    """Correlate each day's indicators, across countries, with total cases `horizon` days later.

    The columns are indicator, horizon, the means of pearson (on logs), spearman and kendall, and
    the number of days. `daily` gives each day's row instead; they are also in `attrs["daily"]`.
    The indicators `passengers` and `cases` are baselines that need no model. `connections` is
    risk with connecting passengers, and `risk_stringency` is risk on traffic cut by a loaded index.
    """
    graph = as_it_stood(graph, as_of)
    horizons = _as_horizons(horizon)
    study = open_study(graph, outbreak, network, disease, start=start, end=end, hindsight=False)
    exposure = expose(study)
    totals = reading(graph, lambda view: _country_totals(view, study, max(horizons)))
    indicators = daily_indicators(exposure)
    for day, of_day in enumerate(indicators):
        known_then = pd.Series(study.counts.total[day], study.counts.places.index)
        of_day["cases"] = known_then.reindex(of_day.index).fillna(0)
    by_day = validation.daily_scores(study.days, indicators, totals, horizons)
    if by_day.empty:
        raise NoAnswerError(
            "Nothing can be correlated: that needs three countries with both flights and reports, "
            "whose cases differ. List the countries with no cases too, with a total of 0."
        )
    names = list(_INDICATORS)
    if study.stringency is not None:
        names.append("risk_stringency")
    means = validation.mean_scores(by_day, names, horizons)
    return described(
        by_day if daily else means.reset_index(),
        f"Correlation with later cases, {on_days(study.days)}",
        [*_findings(means, by_day, len(study.days)), *exposure.notes],
        study.outbreak,
        study.network,
        daily=by_day.astype({"date": "str"}).to_dict("list"),
    )


def _as_horizons(horizon: int | Sequence[int]) -> list[int]:
    horizons = [horizon] if isinstance(horizon, int) else sorted(set(horizon))
    are_days = all(
        isinstance(days, int) and 0 <= days <= _LONGEST_HORIZON_DAYS for days in horizons
    )
    if not horizons or not are_days:
        raise InputError(
            f"A horizon is a whole number of days, from 0 to {_LONGEST_HORIZON_DAYS:,}."
        )
    return horizons


def _country_totals(view: View, study: Study, ahead_days: int) -> pd.DataFrame:
    """Days by countries. Before its first report, a country of the outbreak has no cases."""
    _, last_report = reported_span(study.outbreak)
    last = min(study.days[-1] + pd.Timedelta(days=ahead_days), last_report)
    days = pd.date_range(min(study.days[0], last), last)
    counts = read_counts(view, str(study.outbreak.name), days, window_days=1)
    first_reports = reads.coverage(view, str(study.outbreak.name))["first"].dropna()
    countries = counts.places.loc[first_reports.index, "country"].dropna().unique()
    return pd.DataFrame(counts.total, days, counts.places.index)[countries].fillna(0)


def _findings(means: pd.DataFrame, by_day: pd.DataFrame, days: int) -> list[str]:
    notes = [
        f"Each day, across about {by_day['countries'].median():.0f} countries, after the "
        f"Mahalanobis filter at 97.5% took out about {by_day['outliers'].median():.0f}. The "
        "indicators passengers and cases are baselines that need no model."
    ]
    spearman = means["spearman"].unstack("indicator")
    ahead = spearman[spearman.index > 0].dropna(subset=["risk", "cases"])
    for horizon, row in ahead.iterrows():
        best = row[list(_BASELINES)].idxmax()
        gap = round(row["risk"], 2) - round(row[best], 2)
        notes.append(
            f"At {horizon} days ahead, imported risk {skill.verdict(gap)} {_BASELINES[best]} "
            f"(Spearman {row['risk']:.2f} against {row[best]:.2f})."
        )
    short = [
        f"{indicator} at {horizon} days ({scored_days})"
        for (indicator, horizon), scored_days in means["days"].items()
        if scored_days < days
    ]
    if short:
        notes.append(
            f"Fewer than {counted(days, 'day')} count for {listed(short, 4)}: the reports end, an "
            "indicator is the same everywhere, or the day's network has no eigenvector."
        )
    return notes
