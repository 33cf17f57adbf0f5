"""The paper's test of its indicators, on any outbreak, beside two naive baselines."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.sparse import block_diag, csr_array

from outbreakgraph.analytics.forecasts import skill
from outbreakgraph.analytics.risk import validation
from outbreakgraph.analytics.travel import air_network
from outbreakgraph.errors import ConvergenceError, InputError
from outbreakgraph.graph import reads
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.gds import Gds
from outbreakgraph.graph.transactions import View, reading
from outbreakgraph.studies.air_graph import leg_weights
from outbreakgraph.studies.arguments import Day, reported_span
from outbreakgraph.studies.diseases import DiseaseChoice
from outbreakgraph.studies.exposure import Exposure, expose
from outbreakgraph.studies.results import described, on_days
from outbreakgraph.studies.risk_tables import Question, sums
from outbreakgraph.studies.study import Study, open_study, read_counts
from outbreakgraph.system import progress
from outbreakgraph.system.phrases import counted, listed

_INDICATORS = [
    "risk",
    "pagerank",
    "eigenvector",
    "passengers",
    "cases",
    "connections",
    "risk_stringency",
]
_BASELINES = {"passengers": "plain inbound passengers", "cases": "today's case count"}
_DAILY = ["date", "indicator", "horizon", *validation.COEFFICIENTS, "countries", "outliers"]
_DAYS_AT_ONCE = 12
_THREADS = 4  # an iteration of GDS on a graph this small is mostly waiting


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
) -> pd.DataFrame:
    """Correlate each day's indicators, across countries, with total cases `horizon` days later.

    The columns are indicator, horizon, the means of pearson (on logs), spearman and kendall, and
    the number of days. `daily` gives each day's row instead; they are also in `attrs["daily"]`.
    The indicators `passengers` and `cases` are baselines that need no model. `connections` is
    risk with connecting passengers, and `risk_stringency` is risk on traffic cut by a loaded index.
    """
    horizons = sorted({horizon} if isinstance(horizon, int) else set(horizon))
    if not horizons or not all(isinstance(h, int) and 0 <= h <= 3650 for h in horizons):
        raise InputError("A horizon is a whole number of days, from 0 to 3,650.")
    study = open_study(graph, outbreak, network, disease, start=start, end=end)
    exposure = expose(study)
    totals = reading(graph, lambda view: _country_totals(view, study, horizons[-1]))
    rows = []
    for day, indicators in zip(study.days, _indicators(Gds(graph), exposure), strict=True):
        if day in totals.index:
            indicators = indicators.join(totals.loc[day].rename("cases"), how="inner")
            later = {h: day + pd.Timedelta(days=h) for h in horizons}
            cases = pd.DataFrame(
                {h: totals.loc[d] for h, d in later.items() if d in totals.index}, indicators.index
            )
            rows += [[day, *row] for row in validation.one_day(indicators, cases)]
    if not rows:
        raise InputError(
            "Nothing can be correlated: that needs three countries with both flights and reports, "
            "whose cases differ. List the countries with no cases too, with a total of 0."
        )
    by_day = pd.DataFrame(rows, columns=_DAILY)
    groups = by_day.groupby(["indicator", "horizon"])
    indicators_used = _INDICATORS[: -1 if study.stringency is None else None]
    every = pd.MultiIndex.from_product([indicators_used, horizons], names=["indicator", "horizon"])
    means = groups[validation.COEFFICIENTS].mean().reindex(every)
    means["days"] = groups.size().reindex(every, fill_value=0)
    return described(
        by_day if daily else means.reset_index(),
        f"Correlation with later cases, {on_days(study.days)}",
        [*_findings(means, by_day, len(study.days)), *exposure.notes],
        study.outbreak,
        study.network,
        daily=by_day.astype({"date": "str"}).to_dict("list"),
    )


def _country_totals(view: View, study: Study, ahead_days: int) -> pd.DataFrame:
    """Days by countries. Before its first report, a country of the outbreak has no cases."""
    last = min(study.days[-1] + pd.Timedelta(days=ahead_days), reported_span(study.outbreak)[1])
    days = pd.date_range(min(study.days[0], last), last)
    counts = read_counts(view, str(study.outbreak.name), days, 1)
    first = reads.coverage(view, str(study.outbreak.name))["first"].dropna()
    countries = counts.places.loc[first.index, "country"].dropna().unique()
    return pd.DataFrame(counts.total, days, counts.places.index)[countries].fillna(0)


def _indicators(gds: Gds, exposure: Exposure) -> list[pd.DataFrame]:
    """For each day, a table of the countries that international flights touch."""
    study, tables = exposure.study, []
    matrices: list[csr_array] = []
    for days, legs in study.periods("international"):
        countries, node_of = air_network.nodes(legs, study.airports, "country")
        inbound = np.bincount(node_of[legs["destination"]], legs["passengers"], len(countries))
        for day in range(days.start, days.stop):
            matrix = air_network.weight_matrix(
                legs, leg_weights(legs, exposure.usual, "risk", day), node_of
            )
            matrices.append(matrix)
            columns = {"risk": matrix.sum(axis=0), "pagerank": np.nan, "eigenvector": np.nan}
            tables.append(
                pd.DataFrame(columns | {"passengers": inbound}, pd.Index(countries["id"]))
            )
    linked = [day for day, matrix in enumerate(matrices) if matrix.nnz]

    def eigenvector(day: int) -> np.ndarray | float:
        try:
            return gds.eigenvector(matrices[day])
        except ConvergenceError:
            return np.nan

    with (
        progress.task("Computing each day's centrality", len(linked)) as advance,
        ThreadPoolExecutor(_THREADS) as pool,
    ):
        for start in range(0, len(linked), _DAYS_AT_ONCE):
            batch = linked[start : start + _DAYS_AT_ONCE]
            vectors = pool.map(eigenvector, batch)
            scores = gds.pagerank(csr_array(block_diag([matrices[day] for day in batch])))
            parts = np.split(scores, np.cumsum([len(tables[day]) for day in batch])[:-1])
            for day, part, vector in zip(batch, parts, vectors, strict=True):
                tables[day] = tables[day].assign(
                    pagerank=(part / part.sum()).round(12), eigenvector=vector
                )
                advance(1)
    variants = {"connections": (exposure, True)}
    if study.stringency is not None:
        variants["risk_stringency"] = (expose(replace(study, is_thinned=True)), False)
    for name, (variant, connections) in variants.items():
        for run in sums(variant, Question("country", "international", None, connections)):
            for table, values in zip(tables[run.days], run.values["risk"], strict=True):
                table[name] = pd.Series(values, run.labels["id"]).reindex(table.index, fill_value=0)
    return tables


def _findings(means: pd.DataFrame, by_day: pd.DataFrame, days: int) -> list[str]:
    notes = [
        f"Each day, across about {by_day['countries'].median():.0f} countries, after the "
        f"Mahalanobis filter at 97.5% took out about {by_day['outliers'].median():.0f}. The "
        "indicators passengers and cases are baselines that need no model."
    ]
    spearman = means["spearman"].unstack("indicator")
    for horizon, row in spearman[spearman.index > 0].dropna(subset=["risk", "cases"]).iterrows():
        best = row[list(_BASELINES)].idxmax()
        gap = round(row["risk"], 2) - round(row[best], 2)
        notes.append(
            f"At {horizon} days ahead, imported risk {skill.verdict(gap)} {_BASELINES[best]} "
            f"(Spearman {row['risk']:.2f} against {row[best]:.2f})."
        )
    if short := [f"{i} at {h} days ({n})" for (i, h), n in means["days"].items() if n < days]:
        notes.append(
            f"Fewer than {counted(days, 'day')} count for {listed(short, 4)}: the reports end, an "
            "indicator is the same everywhere, or the day's network has no eigenvector."
        )
    return notes
