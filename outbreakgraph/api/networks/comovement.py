"""Co-movement networks and pandemic risk scores."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from outbreakgraph.analytics.networks.comovement import history, links, scores, statistics
from outbreakgraph.errors import InputError
from outbreakgraph.graph import write_datasets
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.transactions import reading, writing
from outbreakgraph.studies.arguments import Day, check_range, check_seed, period_of
from outbreakgraph.studies.diseases import DiseaseChoice, as_disease
from outbreakgraph.studies.panels import Panel, Places, read_panel
from outbreakgraph.studies.results import described, long_table, on_days
from outbreakgraph.system import progress
from outbreakgraph.system.parallel import run_parts
from outbreakgraph.system.phrases import counted, listed

_SENSITIVITY = [(0.4, False), (0.5, False), (0.6, False), (0.5, True)]
_NULL_GRAPHS = 10_000
_FEWEST_NULL_GRAPHS = 40
_FULL_NULL_VERTICES = 300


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
) -> Comovement:
    """Link the places whose new cases move together, and score the risk (So et al. 2021).

    Two places are linked when the changes in the root of their new cases correlate above
    `threshold` over `window` days, or weeks for weekly data. `weighted` scores every positive
    correlation instead. `null_graphs` is 10,000 a day, and fewer past 300 places; 0 skips them.
    `date`, by default the last, chooses the day of `links`, `vertices` and `write`.
    """
    check_network_settings(window, threshold)
    check_range("level", level, 0, 1)
    check_range("null-graphs", null_graphs or 0, 0, 1_000_000)
    check_seed(seed)
    infectious_days = max(round(as_disease(disease).infectious_days), 1)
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
        measured, parts = history.measure(epidemic, [(threshold, weighted), *_SENSITIVITY])
    series, *others = (_as_table(panel, values) for values in measured)
    series, null_notes = _with_null_bands(series, null_graphs, seed, scheduler)
    contributions = _contributions(panel, parts)
    pairs, vertices = _network_of(panel, epidemic, period, threshold)
    if communities or write:
        vertices["community"] = _communities(graph, pairs, vertices, seed)
    if write:
        notes.append(
            _store(graph, panel, period, pairs, vertices, window=window, threshold=threshold)
        )
    forms = [
        table.assign(threshold=t, weighted=w)
        for table, (t, w) in zip(others, _SENSITIVITY, strict=True)
    ]
    shares = ["prs_share", "srs_share"]
    span, day = on_days(panel.periods), on_days(panel.periods[[period]])
    tables = {
        f"Co-movement, {span}": series,
        f"Each place's share of the risk scores, {span}": contributions,
        f"Each region's share of the risk scores, {span}": contributions.groupby(
            ["date", "region"], as_index=False
        )[shares].sum(min_count=1),
        f"Sensitivity to the threshold, {span}": pd.concat(forms)[
            ["date", "threshold", "weighted", *history.MEASURES]
        ],
        f"Days on which the PRS crosses {level:g}": _crossings(series, level),
        f"Links, {day}": pairs,
        f"Co-movement network, {day}": vertices,
    }
    method = (
        f"A link is a correlation above {threshold:g} over {counted(window, 'day' if panel.step_days == 1 else 'week')}"
        f"{'; the scores weight every positive correlation' * weighted}. The preparedness score (PRS) "
        "is the share of possible contacts between susceptible people that links join; the severity "
        "score (SRS) is the same between susceptible and infected people, where 1 is 0.1% infected "
        "and all linked."
    )
    notes = [method, *panel.notes, *null_notes, *notes]
    return Comovement(
        *(described(table, title, notes, panel.outbreak) for title, table in tables.items())
    )


def check_network_settings(window: int, threshold: float) -> None:
    check_range("window", window, 3, 365)
    check_range("threshold", threshold, 0, 1)


def _epidemic(
    panel: Panel, window: int, infectious_days: int
) -> tuple[history.Epidemic, list[str]]:
    if len(panel.places) < 2:
        raise InputError("Co-movement needs the reports of two places at least.")
    totals, people = np.nan_to_num(panel.values()), panel.places["population"].fillna(0).to_numpy()
    recent = totals - np.nan_to_num(panel.values(days_before=infectious_days))
    active, estimated = scores.active_cases(
        totals, panel.values("deaths"), panel.values("recovered"), recent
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
    if (unknown := (people == 0) & totals.any(axis=0)).any():
        notes.append(
            f"Warning: no population is known for {listed(panel.places['name'][unknown], 4)}, so "
            "the scores leave them out. Load a table of place and population."
        )
    if (panel.periods[0] - pd.Timestamp(panel.outbreak["first"])).days < (
        window - 1
    ) * panel.step_days:
        notes.append(
            "The first windows reach back before the reports, where there count as no cases."
        )
    changes = links.changes(panel.values(periods_before=window + 1))
    return history.Epidemic(
        changes, window, people, (people - totals).clip(0), active * (people > 0)
    ), notes


def _as_table(panel: Panel, values: np.ndarray) -> pd.DataFrame:
    table = pd.DataFrame(values, panel.periods.rename("date"), history.MEASURES)
    return table.astype({"vertices": int, "edges": int}).reset_index()


def _with_null_bands(
    series: pd.DataFrame, graphs: int | None, seed: int, scheduler: str | None
) -> tuple[pd.DataFrame, list[str]]:
    if graphs == 0:
        return series, []
    sizes = series["vertices"].to_numpy()
    # The work grows as the cube of the vertices, while the band narrows to nothing.
    affordable = _NULL_GRAPHS * np.minimum(_FULL_NULL_VERTICES / np.maximum(sizes, 1), 1) ** 2.5
    counts = (
        np.full(len(sizes), graphs)
        if graphs
        else np.maximum(affordable.astype(int), _FEWEST_NULL_GRAPHS)
    )
    parts = [
        (int(size), float(density), int(count), (seed, day.toordinal()))
        for day, size, density, count in zip(
            series["date"], sizes, series["density"], counts, strict=True
        )
    ]
    with progress.task("Drawing random graphs", len(parts)) as advance:
        bands = np.array(run_parts(statistics.null_band, parts, scheduler, advance))
    columns = [f"{name}_{part}" for name in statistics.NAMES for part in ("null", "low", "high")]
    drawn = listed((f"{count:,}" for count in sorted({counts.min(), counts.max()})), last="to")
    note = f"The null band is the central 95% of {drawn} Erdős–Rényi graphs of each date's size and density."
    return series.join(pd.DataFrame(bands.reshape(len(series), -1), columns=columns)), [note]


def _contributions(panel: Panel, parts: np.ndarray) -> pd.DataFrame:
    totals = parts.sum(axis=2, keepdims=True)
    shares = parts / np.where(totals > 0, totals, np.nan)
    return long_table(
        panel.periods, panel.places[["name", "region"]], prs_share=shares[0], srs_share=shares[1]
    )


def _crossings(series: pd.DataFrame, level: float) -> pd.DataFrame:
    above = series["prs"] > level
    crossed = above != above.shift(fill_value=False)
    direction = above.map({True: "up", False: "down"})
    if above.iloc[0]:
        direction.iloc[0] = "already above"
    return series[["date", "prs"]].assign(direction=direction)[crossed]


def _network_of(
    panel: Panel, epidemic: history.Epidemic, period: int, threshold: float
) -> tuple[pd.DataFrame, pd.DataFrame]:
    ((kept, correlation),) = links.correlations(
        epidemic.changes[period : period + epidemic.window], epidemic.window
    )
    adjacency = links.linked(correlation, threshold)
    vertices = panel.places.iloc[kept][["name", "region", "latitude", "longitude"]].reset_index()
    vertices.insert(2, "degree", adjacency.sum(axis=1))
    a, b = np.nonzero(np.triu(adjacency))
    ids = vertices["id"].array
    pairs = pd.DataFrame(
        {"source": ids.take(a), "target": ids.take(b), "correlation": correlation[a, b].clip(max=1)}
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
    ends = tuple(pd.Index(vertices["id"]).get_indexer(pairs[end]) for end in ("source", "target"))
    weights = csr_array((pairs["correlation"], ends), (len(vertices),) * 2)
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
