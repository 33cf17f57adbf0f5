"""All that an analysis of one outbreak on one air network needs, read once and whole."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

import numpy as np
import pandas as pd

from outbreakgraph.analytics.data.counts import Counts, count, with_parents
from outbreakgraph.analytics.risk.catchments import Catchments, catchments
from outbreakgraph.analytics.risk.disease import Disease
from outbreakgraph.analytics.travel import traffic
from outbreakgraph.errors import InputError
from outbreakgraph.graph import reads
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.transactions import View, reading
from outbreakgraph.studies.arguments import Day, chosen_days, dataset
from outbreakgraph.studies.diseases import DiseaseChoice, as_disease
from outbreakgraph.studies.results import data_notes
from outbreakgraph.system.phrases import counted, listed


@dataclass(frozen=True)
class Study:
    outbreak: pd.Series
    network: pd.Series
    days: pd.DatetimeIndex
    disease: Disease
    counts: Counts
    airports: pd.DataFrame
    legs: list[pd.DataFrame]
    """One table of routes, or one of flights for each day."""
    load_factors: pd.DataFrame
    notes: list[str]
    stringency: pd.DataFrame | None
    """Days by places, if the index is loaded for any of the days."""
    is_thinned: bool = False
    """Whether the traffic is cut by the stringency."""

    def periods(self, scope: str) -> Iterator[tuple[slice, pd.DataFrame]]:
        """Each run of days on which the traffic is the same, with its legs and passengers."""
        months = self.days.strftime("%Y-%m")
        runs = range(len(months)) if self.network["dated"] or self.is_thinned else months
        for _, run in groupby(range(len(months)), runs.__getitem__):
            first, *rest = run
            legs = self.legs[first if self.network["dated"] else 0]
            legs = traffic.of_scope(legs, self.airports["country"], scope)
            factors, _ = traffic.load_factors(self.load_factors, months[first])
            legs = traffic.filled(legs, self.airports["market"], factors)
            if self.is_thinned and self.stringency is not None:
                own, national = (
                    self.airports[c].map(self.stringency.iloc[first]) for c in ("place", "country")
                )
                legs = traffic.thinned(legs, own.fillna(national).to_numpy(float))
            yield slice(first, first + len(rest) + 1), legs

    def legs_of_day(self, scope: str) -> pd.DataFrame:
        """The legs and passengers of the study's first day, which for most analyses is its only one."""
        _, legs = next(self.periods(scope))
        return legs


def open_study(
    graph: Graph,
    outbreak: str | None,
    network: str | None,
    disease: DiseaseChoice,
    date: Day | None = None,
    start: Day | None = None,
    end: Day | None = None,
    *,
    stringency: bool = False,
) -> Study:
    chosen = as_disease(disease)

    def read(view: View) -> Study:
        cases, air = dataset(view, "outbreak", outbreak), dataset(view, "network", network)
        days = chosen_days(cases, date, start, end, grace_days=chosen.window_days - 1)
        airports = network_airports(view, str(air.name))
        counts = read_counts(view, str(cases.name), days, chosen.window_days, airports["place"])
        legs = [reads.legs(view, air.name, day) for day in covered_days(air, days)]
        load_factors = reads.look_up(view, "load_factors")
        notes = [*data_notes(view, "outbreak", cases), *data_notes(view, "network", air)]
        if any(table["passengers"].isna().any() for table in legs):
            notes.append(_load_factor_note(load_factors, days))
        notes += _first_total_notes(reads.coverage(view, str(cases.name)), counts, chosen)
        index = reads.stringency(view, days[0].date(), days[-1].date())
        by_day = (
            index.pivot(index="date", columns="place", values="value").reindex(days)
            if len(index)
            else None
        )
        if stringency and by_day is None:
            raise InputError(
                "No stringency index is loaded for these days. Load OxCGRT's file first."
            )
        notes += [
            "Passengers are cut by the mean stringency index at a flight's two ends."
        ] * stringency
        return Study(
            cases,
            air,
            days,
            chosen,
            counts,
            airports,
            legs,
            load_factors,
            notes,
            by_day,
            stringency,
        )

    return reading(graph, read)


def with_history(graph: Graph, study: Study, days_before: int) -> Catchments:
    """The study's catchments from some days earlier, on which it may have no flights."""
    days = pd.date_range(study.days[0] - pd.Timedelta(days=days_before), study.days[-1], unit="s")
    name, window, places = (
        str(study.outbreak.name),
        study.disease.window_days,
        study.airports["place"],
    )
    return catchments(
        reading(graph, lambda view: read_counts(view, name, days, window, places)), study.airports
    )


def network_airports(view: View, network: str) -> pd.DataFrame:
    """A network's airports, with the name, country and market of their places."""
    airports, places = reads.airports(view, network), reads.places(view)
    within = places.loc[airports["place"]]
    country = places.loc[within["country"]]
    return airports.assign(
        place_name=within["name"].array,
        country=within["country"].array,
        country_name=country["name"].array,
        market=country["market"].array,
    )


def read_counts(
    view: View,
    outbreak: str,
    days: pd.DatetimeIndex,
    window_days: int,
    also: pd.Series | None = None,
) -> Counts:
    """The counts of the outbreak's places, and of `also`. Its own populations come first."""
    covered = reads.coverage(view, outbreak)
    ids = covered.index if also is None else covered.index.union(also.unique())
    places = with_parents(ids, reads.places(view))
    places["population"] = covered["population"].reindex(places.index).fillna(places["population"])
    start = days[0] - pd.Timedelta(days=window_days)
    return count(
        reads.reports(view, outbreak, start.date(), days[-1].date()), places, days, window_days
    )


def covered_days(network: pd.Series, days: pd.DatetimeIndex) -> list[dt.date | None]:
    if not network["dated"]:
        return [None]
    covered = sorted(network["days"])
    if missing := days.strftime("%Y-%m-%d").difference(covered).tolist():
        span = f"{covered[0]} to {covered[-1]}" if covered else "none"
        raise InputError(
            f"The network {network.name} has no flights for {listed(missing, 3)}. It covers "
            f"{counted(len(covered), 'day')} ({span}): choose among those, or load more flights."
        )
    return list(days.date)


def _load_factor_note(table: pd.DataFrame, days: pd.DatetimeIndex) -> str:
    if table.empty:
        share = traffic.DEFAULT_LOAD_FACTOR
        return f"Passengers are seats × {share}, since no table of load factors is loaded."
    stand_ins = [
        f"{used} for {month}"
        for month in days.strftime("%Y-%m").unique()
        if (used := traffic.load_factors(table, month)[1]) != month
    ]
    note = "Passengers are seats × the month's load factor in the origin's region"
    return f"{note} ({listed(stand_ins, 2)})." if stand_ins else f"{note}."


def _first_total_notes(covered: pd.DataFrame, counts: Counts, disease: Disease) -> list[str]:
    first = covered["first"].dropna()
    opens = counts.days[0] - pd.Timedelta(days=disease.window_days)
    first = first[(first > opens) & (first <= counts.days[-1])]
    rows = np.maximum((first - counts.days[0]).dt.days, 0)
    totals = pd.Series(
        counts.total[rows, counts.places.index.get_indexer(first.index)], first.index
    )
    names = counts.places.loc[totals[totals > 0].sort_values(ascending=False).index, "name"]
    if names.empty:
        return []
    return [
        f"The first total of {listed(names, 3)} counts as new cases, though the outbreak may be "
        "older than its reports."
    ]
