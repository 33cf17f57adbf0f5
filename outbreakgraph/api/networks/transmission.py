"""The network of index cases: who infected whom."""

from dataclasses import dataclass

import igraph
import numpy as np
import pandas as pd
from scipy import stats

from outbreakgraph.analytics.networks import index_cases, index_growth
from outbreakgraph.analytics.travel.air_network import by_size
from outbreakgraph.api.networks import likely_sources
from outbreakgraph.errors import InputError
from outbreakgraph.graph import reads
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.transactions import View, reading
from outbreakgraph.places.countries import countries
from outbreakgraph.studies.arguments import check_range, check_seed, dataset
from outbreakgraph.studies.diseases import DiseaseChoice
from outbreakgraph.studies.panels import with_regions
from outbreakgraph.studies.results import data_notes, described
from outbreakgraph.system import progress
from outbreakgraph.system.parallel import run_parts

_MOST_LINKS = 5000


@dataclass(frozen=True)
class Transmission:
    """The tables of `transmission`."""

    summary: pd.DataFrame
    """metric and value, and the mean of the scale-free networks where they have one."""
    exporters: pd.DataFrame
    """id, name and exports: the places that each one infected."""
    potential: pd.DataFrame
    """By nationality: the share of the index cases carried by foreign nationals."""
    degrees: pd.DataFrame
    """How many places have each degree."""
    growth: pd.DataFrame
    """By date: nodes, edges and mean out-degree, beside the scale-free mean and its 95% band."""
    fits: pd.DataFrame
    """The adjusted R² of each curve through the mean out-degree, real and scale-free."""
    communities: pd.DataFrame
    """Each place's Girvan-Newman community, with its WHO region and position."""
    regions: pd.DataFrame
    """Each community's make-up by region."""
    edges: pd.DataFrame
    """The links. If inferred, up to three sources a country, of which the first is analysed."""


def transmission(
    graph: Graph,
    *,
    infer: bool = False,
    null_graphs: int = 1000,
    seed: int = 0,
    scheduler: str | None = None,
    disease: DiseaseChoice = None,
    outbreak: str | None = None,
    network: str | None = None,
) -> Transmission:
    """Describe the outbreak's network of index cases (Singh and Singh 2020).

    It comes from a loaded table of source, target and date. `infer` proposes it from imported risk
    instead, stores nothing, and scores the proposal against the table if there is one.
    """
    check_range("null-graphs", null_graphs, 1, 100_000)
    check_seed(seed)

    def read(view: View) -> tuple[pd.Series, pd.DataFrame, pd.DataFrame, list[str]]:
        chosen = dataset(view, "outbreak", outbreak)
        return (
            chosen,
            reads.index_cases(view, chosen.name),
            reads.places(view),
            data_notes(view, "outbreak", chosen),
        )

    chosen, shown, places, notes = reading(graph, read)
    edges, sources, checks = shown, [chosen], {}
    if infer:
        guesses, study, notes = likely_sources.likely_sources(
            graph, str(chosen.name), network, disease
        )
        checks = likely_sources.scored(guesses, shown) if len(shown) else {}
        shown, sources = guesses, [chosen, study.network]
        edges = guesses[guesses["rank"] == 1].assign(nationality=None, cases=1)
    if edges.empty:
        raise InputError(
            f"{chosen.name} has no index cases. Load a table of source, target and date, or use --infer."
        )
    if len(edges) > _MOST_LINKS:
        raise InputError(f"{len(edges):,} index cases are past the limit of {_MOST_LINKS:,}.")
    linked = index_cases.as_network(edges)
    nodes = with_regions(places.loc[linked.vs["name"]], places).rename_axis("id")
    member, modularity = index_cases.girvan_newman(linked)
    nodes["community"] = by_size(member.to_numpy())
    growth, random_shape = _growth(edges, linked, null_graphs, seed, scheduler)
    test = stats.mannwhitneyu(growth["mean_out_degree"], growth["scale_free"])
    metrics = (
        index_cases.shape(linked)
        | index_cases.power_law(np.array(linked.degree()))
        | {
            "communities": nodes["community"].max(),
            "modularity": modularity,
            "mann_whitney_u": test.statistic,
            "mann_whitney_p": test.pvalue,
            "delay_days": index_growth.delay_days(growth["nodes"].to_numpy()),
        }
    )
    summary = pd.DataFrame({"value": pd.Series(metrics | checks, dtype=float)}).assign(
        scale_free=random_shape
    )
    fits = {
        name: index_growth.curve_fits(growth[c].to_numpy())
        for name, c in (("real", "mean_out_degree"), ("scale_free", "scale_free"))
    }
    exporters = (
        nodes[["name"]].assign(exports=linked.outdegree()).query("exports > 0").reset_index()
    )
    potential = index_cases.export_potential(edges).reset_index()
    potential.insert(1, "name", [countries()[id_].name for id_ in potential["id"]])
    regions = nodes.groupby(["community", "region"]).size().rename("places").reset_index()
    tables = {
        "The network of index cases": summary.rename_axis("metric").reset_index(),
        "Exporters of index cases": exporters.sort_values(
            ["exports", "id"], ascending=[False, True]
        ),
        "Export potential by nationality": potential,
        "Degrees": pd.Series(linked.degree(), name="degree")
        .value_counts()
        .sort_index()
        .rename("places")
        .reset_index(),
        "Growth of the network": growth.reset_index(),
        "Curves through the mean out-degree, by adjusted R²": pd.DataFrame(fits)
        .rename_axis("curve")
        .reset_index(),
        "Communities": nodes[["name", "community", "region", "latitude", "longitude"]]
        .reset_index()
        .sort_values(["community", "id"]),
        "Communities by region": regions.assign(
            share=regions["places"] / regions.groupby("community")["places"].transform("sum")
        ),
        "Index cases": shown,
    }
    notes = [
        f"Beside {null_graphs:,} stochastic scale-free networks. Paths are directed. The delay is how much later the "
        "last place was reached than if the first wave had kept growing; it shows a pause, not its cause.",
        *["No index case has a foreign nationality listed, so there is no export potential."]
        * (potential.empty and not infer),
        *notes,
    ]
    marked = (
        {f"{t}, inferred": table.assign(inferred=True) for t, table in tables.items()}
        if infer
        else tables
    )
    return Transmission(
        *(described(table, title, notes, *sources) for title, table in marked.items())
    )


def _growth(
    edges: pd.DataFrame, linked: igraph.Graph, graphs: int, seed: int, scheduler: str | None
) -> tuple[pd.DataFrame, pd.Series]:
    growth = index_growth.by_day(edges)
    parts = [
        (linked.vcount(), len(growth), *index_growth.caps(linked), (seed, number))
        for number in range(graphs)
    ]
    with progress.task("Growing scale-free networks", graphs) as advance:
        curves, shapes = zip(
            *run_parts(index_growth.scale_free, parts, scheduler, advance), strict=True
        )
    low, high = np.quantile(curves, [0.025, 0.975], axis=0)
    return growth.assign(scale_free=np.mean(curves, axis=0), low=low, high=high), pd.DataFrame(
        shapes
    ).mean()
