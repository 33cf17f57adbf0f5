"""Co-movement networks and pandemic risk scores."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from outbreakgraph.analytics.networks.comovement import (
    history,
    links,
    scores,
    statistics,
    summaries,
)
from outbreakgraph.analytics.networks.comovement.history import Form
from outbreakgraph.errors import NoAnswerError
from outbreakgraph.graph import write_datasets
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.transactions import reading, writing
from outbreakgraph.studies.arguments import (
    Day,
    as_it_stood,
    check_range,
    check_seed,
    dataset,
    period_of,
)
from outbreakgraph.studies.diseases import DiseaseChoice, disease_of
from outbreakgraph.studies.panels import Panel, Places, read_panel
from outbreakgraph.studies.results import described, long_table, on_days
from outbreakgraph.system import progress
from outbreakgraph.system.parallel import run_parts
from outbreakgraph.system.phrases import counted, listed

_SENSITIVITY = [Form(0.4), Form(0.5), Form(0.6), Form(0.5, weighted=True)]


@dataclass(frozen=True)
class Comovement:
    """The tables of `comovement`."""

    series: pd.DataFrame
    """By date: vertices, edges, density, clustering, assortativity, prs and srs. Then for each
    statistic, its mean and 95% band in random graphs, as `edges_null`, `_low` and `_high`."""
    contributions: pd.DataFrame
    """By date and place: its share of each score."""
    regions: pd.DataFrame
    """The same by WHO region."""
    sensitivity: pd.DataFrame
    """The series at thresholds of 0.4, 0.5 and 0.6, and in the weighted form."""
    warnings: pd.DataFrame
    """The dates on which the PRS crosses the level, up or down."""
    links: pd.DataFrame
    """One date's links: source, target and correlation."""
    vertices: pd.DataFrame
    """That date's places, with their degree and position, and their community if asked for."""


def comovement(
    graph: Graph,
    *,
    start: Day | None = None,
    end: Day | None = None,
    places: Places = None,
    by: str | None = None,
    step: str | None = None,
    window: int = 14,
    threshold: float = 0.5,
    weighted: bool = False,
    level: float = 0.05,
    null_graphs: int | None = None,
    date: Day | None = None,
    communities: bool = False,
    write: bool = False,
    seed: int = 0,
    scheduler: str | None = None,
    disease: DiseaseChoice = None,
    outbreak: str | None = None,
    as_of: Day | None = None,
) -> Comovement:
    """Link the places whose new cases move together, and score the risk (So et al. 2021).

    Two places are linked when the changes in the root of their new cases correlate above
    `threshold` over `window` days, or weeks for weekly data. `weighted` scores every positive
    correlation instead. `null_graphs` is 10,000 a day, and fewer past 300 places; 0 skips them.
    `date`, by default the last, chooses the day of `links`, `vertices` and `write`.
    """
    graph = as_it_stood(graph, as_of)
    check_network_settings(window, threshold)
    check_range("level", level, 0, 1)
    check_range("null-graphs", null_graphs or 0, 0, 1_000_000)
    check_seed(seed)
    chosen_disease, _ = reading(
        graph, lambda view: disease_of(view, dataset(view, "outbreak", outbreak), disease)
    )
    infectious_days = max(round(chosen_disease.infectious_days), 1)
    panel = reading(
        graph,
        lambda view: read_panel(
            view,
            outbreak,
            start,
            end,
            places=places,
            by=by,
            step=step,
            periods_before=window + 1,
            days_before=infectious_days,
        ),
    )
    period = period_of(panel.periods, date)
    epidemic, notes = _epidemic(panel, window, infectious_days)
    with progress.task("Measuring the networks"):
        measured = history.measure(epidemic, [Form(threshold, weighted), *_SENSITIVITY])
    series = summaries.series(panel.periods, measured.by_form[0])
    series, null_notes = _with_null_bands(series, null_graphs, seed, scheduler)
    contributions = long_table(
        panel.periods,
        panel.places[["name", "region"]],
        prs_share=summaries.shares(measured.prs_parts),
        srs_share=summaries.shares(measured.srs_parts),
    )
    pairs, vertices = _network_tables(panel, history.network_of(epidemic, period, threshold))
    if communities or write:
        vertices["community"] = _communities(graph, pairs, vertices, seed)
    if write:
        notes.append(
            _store(graph, panel, period, pairs, vertices, window=window, threshold=threshold)
        )
    notes = [_method_note(panel, window, threshold, weighted), *panel.notes, *null_notes, *notes]

    def titled(title: str, table: pd.DataFrame) -> pd.DataFrame:
        return described(table, title, notes, panel.outbreak)

    span, day = on_days(panel.periods), on_days(panel.periods[[period]])
    return Comovement(
        series=titled(f"Co-movement, {span}", series),
        contributions=titled(f"Each place's share of the risk scores, {span}", contributions),
        regions=titled(
            f"Each region's share of the risk scores, {span}", summaries.by_region(contributions)
        ),
        sensitivity=titled(
            f"Sensitivity to the threshold, {span}", _sensitivity(panel, measured.by_form[1:])
        ),
        warnings=titled(
            f"Days on which the PRS crosses {level:g}", summaries.crossings(series, level)
        ),
        links=titled(f"Links, {day}", pairs),
        vertices=titled(f"Co-movement network, {day}", vertices),
    )


def check_network_settings(window: int, threshold: float) -> None:
    check_range("window", window, 3, 365)
    check_range("threshold", threshold, 0, 1)


def _epidemic(
    panel: Panel, window: int, infectious_days: int
) -> tuple[history.Epidemic, list[str]]:
    if len(panel.places) < 2:
        raise NoAnswerError("Co-movement needs the reports of two places at least.")
    totals = np.nan_to_num(panel.values())
    population = panel.places["population"].fillna(0).to_numpy()
    recent = totals - np.nan_to_num(panel.values(days_before=infectious_days))
    active, estimated = scores.active_cases(
        totals, deaths=panel.values("deaths"), recovered=panel.values("recovered"), recent=recent
    )
    epidemic = history.Epidemic(
        changes=links.changes(panel.values(periods_before=window + 1)),
        window=window,
        population=population,
        susceptible=(population - totals).clip(0),
        active=np.where(population > 0, active, 0),
    )
    notes = []
    if estimated.any():
        notes.append(
            f"On {counted(estimated.sum(), 'date')} no place reports recoveries, so the infected are "
            f"the cases of the last {counted(infectious_days, 'day')}. --disease sets that period."
        )
    if not estimated.all():
        notes.append(
            "A place that reports under 70% recovered takes the rate of those that report more."
        )
    unknown = (population == 0) & totals.any(axis=0)
    if unknown.any():
        notes.append(
            f"Warning: no population is known for {listed(panel.places['name'][unknown], 4)}, so "
            "the scores leave them out. Load a table of place and population."
        )
    days_reported = (panel.periods[0] - pd.Timestamp(panel.outbreak["first"])).days
    if days_reported < (window - 1) * panel.step_days:
        notes.append(
            "The first windows reach back before the reports, where there count as no cases."
        )
    return epidemic, notes


def _method_note(panel: Panel, window: int, threshold: float, weighted: bool) -> str:
    unit = "day" if panel.step_days == 1 else "week"
    link = f"A link is a correlation above {threshold:g} over {counted(window, unit)}"
    if weighted:
        link += "; the scores weight every positive correlation"
    return (
        f"{link}. The preparedness score (PRS) is the share of possible contacts between "
        "susceptible people that links join; the severity score (SRS) is the same between "
        "susceptible and infected people, where 1 is 0.1% infected and all linked."
    )


def _with_null_bands(
    series: pd.DataFrame, graphs: int | None, seed: int, scheduler: str | None
) -> tuple[pd.DataFrame, list[str]]:
    if graphs == 0:
        return series, []
    if graphs is None:
        counts = summaries.affordable_null_graphs(series["vertices"].to_numpy())
    else:
        counts = np.full(len(series), graphs)
    parts = [
        (int(row.vertices), float(row.density), int(count), (seed, row.date.toordinal()))
        for row, count in zip(series.itertuples(), counts, strict=True)
    ]
    with progress.task("Drawing random graphs", len(parts)) as advance:
        bands = run_parts(statistics.null_band, parts, scheduler, advance)
    drawn = f"{counts.min():,}"
    if counts.max() > counts.min():
        drawn += f" to {counts.max():,}"
    note = f"The null band is the central 95% of {drawn} Erdős–Rényi graphs of each date's size and density."
    return series.join(summaries.null_columns(bands)), [note]


def _sensitivity(panel: Panel, by_form: np.ndarray) -> pd.DataFrame:
    tables = []
    for form, measures in zip(_SENSITIVITY, by_form, strict=True):
        series = summaries.series(panel.periods, measures)
        tables.append(series.assign(threshold=form.threshold, weighted=form.weighted))
    return pd.concat(tables)[["date", "threshold", "weighted", *history.MEASURES]]


def _network_tables(panel: Panel, network: history.Network) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Its links, strongest first, and its vertices."""
    places = panel.places.iloc[network.vertices]
    vertices = places[["name", "region", "latitude", "longitude"]].reset_index()
    vertices.insert(2, "degree", network.adjacency.sum(axis=1))
    source, target = np.nonzero(np.triu(network.adjacency))
    ids = vertices["id"].array
    pairs = pd.DataFrame(
        {
            "source": ids.take(source),
            "target": ids.take(target),
            "correlation": network.correlation[source, target].clip(max=1),
        }
    )
    return pairs.sort_values("correlation", ascending=False, kind="stable"), vertices


def _communities(
    graph: Graph, pairs: pd.DataFrame, vertices: pd.DataFrame, seed: int
) -> np.ndarray:
    from scipy.sparse import csr_array

    from outbreakgraph.analytics.travel.air_network import by_size
    from outbreakgraph.graph.gds import Gds

    if pairs.empty:
        return np.arange(len(vertices)) + 1
    ids = pd.Index(vertices["id"])
    source, target = ids.get_indexer(pairs["source"]), ids.get_indexer(pairs["target"])
    weights = csr_array((pairs["correlation"], (source, target)), shape=(len(ids), len(ids)))
    return by_size(Gds(graph).communities(weights, "leiden", seed))


def _store(
    graph: Graph,
    panel: Panel,
    period: int,
    pairs: pd.DataFrame,
    vertices: pd.DataFrame,
    **settings: float,
) -> str:
    outbreak, day = str(panel.outbreak.name), panel.periods[period].date()
    with writing(graph) as writer:
        write_datasets.store_comovement(
            writer, outbreak, day, pairs.to_numpy().tolist(), **settings
        )
        write_datasets.store_scores(
            writer,
            {"outbreak": outbreak, "date": day, "measure": "comovement", "by": "place"},
            vertices.set_index("id")[["community"]].to_dict("index"),
        )
    return f"Stored {counted(len(pairs), 'link')} of {day} as [:COMOVES], and their communities as (:Score)."
