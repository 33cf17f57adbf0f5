"""All that an analysis of one outbreak on one air network needs, read once and whole."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from outbreakgraph.analytics.data.counts import Counts, count, with_parents
from outbreakgraph.analytics.data.rates import day_numbers, days_standing
from outbreakgraph.analytics.risk.catchments import Catchments, catchments
from outbreakgraph.analytics.risk.disease import Disease
from outbreakgraph.analytics.travel import traffic
from outbreakgraph.errors import InputError
from outbreakgraph.graph import reads
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.transactions import View, reading
from outbreakgraph.studies.arguments import Day, as_day, chosen_days, dataset, reported_span
from outbreakgraph.studies.diseases import DiseaseChoice, as_disease, disease_of
from outbreakgraph.studies.results import data_notes
from outbreakgraph.studies.timetable import Timetable, read_timetable
from outbreakgraph.studies.vintages import edition_of_each, vintage_note, with_days_of
from outbreakgraph.system.phrases import listed

if TYPE_CHECKING:  # it brings in SciPy, which `risk` does without
    from outbreakgraph.studies.sources import Sources


@dataclass(frozen=True)
class Study:
    outbreak: pd.Series
    network: pd.Series
    days: pd.DatetimeIndex
    disease: Disease
    counts: Counts
    airports: pd.DataFrame
    """A leg's origin and destination are positions in this table."""
    legs: Sequence[pd.DataFrame]
    """The distinct tables: one for each set of routes, or for each day of dated flights."""
    table_of_day: np.ndarray
    """For each day, a position in `legs`."""
    load_factors: pd.DataFrame
    notes: list[str]
    stringency: pd.DataFrame | None
    """Days by places, if the index is loaded for any of the days."""
    is_thinned: bool = False
    """Whether the traffic is cut by the stringency."""
    origins: "Sources | None" = None
    """If these stand in for an outbreak, its counts are empty."""

    def periods(self, scope: str) -> Iterator[tuple[slice, pd.DataFrame]]:
        """Each run of days on which the traffic is the same, with its legs and passengers."""
        for days in self._runs_of_same_traffic():
            yield days, self._traffic(days.start, scope)

    def legs_of_day(self, scope: str) -> pd.DataFrame:
        """The legs and passengers of the study's first day, which for most analyses is its only one."""
        return self._traffic(0, scope)

    def _runs_of_same_traffic(self) -> list[slice]:
        """The stringency changes by the day, load factors by the month, and legs at any time."""
        if self.is_thinned:
            starts = list(range(len(self.days)))
        else:
            is_new_month = ~self.days.strftime("%Y-%m").duplicated()
            has_new_legs = np.diff(self.table_of_day, prepend=-1) != 0
            starts = np.flatnonzero(is_new_month | has_new_legs).tolist()
        return [slice(start, stop) for start, stop in pairwise([*starts, len(self.days)])]

    def _traffic(self, day: int, scope: str) -> pd.DataFrame:
        """The legs within `scope` on the day at this position, with their passengers."""
        legs = self.legs[self.table_of_day[day]]
        legs = traffic.of_scope(legs, self.airports["country"], scope)
        factors, _ = traffic.load_factors(self.load_factors, self.days[day].strftime("%Y-%m"))
        legs = traffic.filled(legs, self.airports["market"], factors)
        if self.is_thinned and self.stringency is not None:
            by_place = self.stringency.iloc[day]
            own = self.airports["place"].map(by_place)
            national = self.airports["country"].map(by_place)
            legs = traffic.thinned(legs, own.fillna(national).to_numpy(float))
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
    hindsight: bool = True,
    under_reporting: float | None = None,
) -> Study:
    """Read a study in one transaction. `stringency` cuts its traffic by the loaded index.

    Without `hindsight`, no day's counts rest on a later report or, where the outbreak has editions
    from those days, on a later revision.
    """
    stated = None if disease is None else as_disease(disease)  # a mistake in it needs no database

    def read(view: View) -> Study:
        outbreak_row = dataset(view, "outbreak", outbreak)
        network_row = dataset(view, "network", network)
        chosen_disease, disease_notes = disease_of(view, outbreak_row, stated, under_reporting)
        window_days = chosen_disease.window_days
        outbreak_name, network_name = str(outbreak_row.name), str(network_row.name)
        grace_days = _grace_days(view, outbreak_row, date or end, window_days)
        days = chosen_days(outbreak_row, date, start, end, grace_days)
        airports = network_airports(view, network_name)
        counts = read_counts(
            view, outbreak_name, days, window_days, also=airports["place"], hindsight=hindsight
        )
        if not hindsight:
            counts = as_known_each_day(view, outbreak_name, counts, days, window_days)
        timetable = read_timetable(view, network_row, days)
        load_factors = reads.look_up(view, "load_factors")
        stringency_index = _read_stringency(view, days)
        if stringency and stringency_index is None:
            raise InputError(
                "No stringency index is loaded for these days. Load OxCGRT's file first."
            )

        notes = [*disease_notes, *data_notes(view, "outbreak", outbreak_row)]
        notes += network_notes(view, network_row, timetable, days)
        notes += _first_total_notes(reads.coverage(view, outbreak_name), counts, window_days)
        notes += rate_notes(counts)
        if not hindsight:
            editions = edition_of_each(view, outbreak_name, days)
            notes.append(vintage_note(editions.count(), len(days)))
        if stringency:
            notes.append("Passengers are cut by the mean stringency index at a flight's two ends.")
        return Study(
            outbreak=outbreak_row,
            network=network_row,
            days=days,
            disease=chosen_disease,
            counts=counts,
            airports=airports,
            legs=timetable.legs,
            table_of_day=timetable.table_of_day,
            load_factors=load_factors,
            notes=notes,
            stringency=stringency_index,
            is_thinned=stringency,
        )

    return reading(graph, read)


def with_history(graph: Graph, study: Study, days_before: int) -> Catchments:
    """The study's catchments from some days earlier, on which it may have no flights."""
    days = pd.date_range(study.days[0] - pd.Timedelta(days=days_before), study.days[-1], unit="s")

    def read(view: View) -> Counts:
        outbreak, window_days = str(study.outbreak.name), study.disease.window_days
        return read_counts(view, outbreak, days, window_days, also=study.airports["place"])

    return catchments(reading(graph, read), study.airports)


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
    *,
    hindsight: bool = True,
) -> Counts:
    """The counts of the outbreak's places, and of `also`. Its own populations come first.

    With `hindsight`, a day between two reports has the rate of the later one.
    """
    covered = reads.coverage(view, outbreak)
    ids = covered.index if also is None else covered.index.union(also.unique())
    places = with_parents(ids, reads.places(view))
    places["population"] = covered["population"].reindex(places.index).fillna(places["population"])
    start = days[0] - pd.Timedelta(days=window_days)
    reports = reads.reports(view, outbreak, start.date(), days[-1].date())
    return count(reports, places, days, window_days, covered, hindsight=hindsight)


def as_known_each_day(
    view: View, outbreak: str, counts: Counts, days: pd.DatetimeIndex, window_days: int
) -> Counts:
    """Counts without hindsight, with each day's taken from that day's edition if there is one."""
    editions = edition_of_each(view, outbreak, days)
    for edition in editions.dropna().unique():
        then = view.on(edition.date(), since=editions.min().date())
        same_places = counts.places.index.to_series()
        known_then = read_counts(then, outbreak, days, window_days, same_places, hindsight=False)
        counts = with_days_of(counts, known_then, (editions == edition).to_numpy())
    return counts


def rate_notes(counts: Counts) -> list[str]:
    """Name the places with a count of more than one day."""
    if counts.rates is None:
        return []
    columns = np.unique(counts.rates.place[counts.rates.covered_days > 1])
    if not len(columns):
        return []
    return [
        f"Counts of {listed(counts.places['name'].iloc[columns], 3)} cover several days, and are "
        "spread evenly over them. The latest rate goes on until the next report is due."
    ]


def _grace_days(view: View, outbreak: pd.Series, last_asked: Day | None, window_days: int) -> int:
    """For how many days after the outbreak's last report it still speaks."""
    _, last = reported_span(outbreak)
    if last_asked is None or (as_day(last_asked) - last).days < window_days:
        return window_days - 1
    days = pd.DatetimeIndex([last])
    rates = read_counts(view, str(outbreak.name), days, window_days).rates
    if rates is None:
        return window_days - 1
    stands_until = rates.day + days_standing(rates.covered_days, window_days) - 1
    return int(stands_until[rates.days_to_next == 0].max() - day_numbers(days)[0])


def _read_stringency(view: View, days: pd.DatetimeIndex) -> pd.DataFrame | None:
    rows = reads.stringency(view, days[0].date(), days[-1].date())
    if rows.empty:
        return None
    return rows.pivot(index="date", columns="place", values="value").reindex(days)


def network_notes(
    view: View, network: pd.Series, timetable: Timetable, days: pd.DatetimeIndex
) -> list[str]:
    notes = [*data_notes(view, "network", network), *timetable.notes]
    if any(table["passengers"].isna().any() for table in timetable.legs):
        notes.append(_load_factor_note(reads.look_up(view, "load_factors"), days))
    return notes


def _load_factor_note(table: pd.DataFrame, days: pd.DatetimeIndex) -> str:
    if table.empty:
        share = traffic.DEFAULT_LOAD_FACTOR
        return f"Passengers are seats × {share}, since no table of load factors is loaded."
    stand_ins = []
    for month in days.strftime("%Y-%m").unique():
        _, month_used = traffic.load_factors(table, month)
        if month_used != month:
            stand_ins.append(f"{month_used} for {month}")
    note = "Passengers are seats × the month's load factor in the origin's region"
    return f"{note} ({listed(stand_ins, 2)})." if stand_ins else f"{note}."


def _first_total_notes(covered: pd.DataFrame, counts: Counts, window_days: int) -> list[str]:
    """Name the places whose reports begin, with a bare total, within a window of the study."""
    first_report = covered.loc[covered["first_new"].isna(), "first"].dropna()
    window_opens = counts.days[0] - pd.Timedelta(days=window_days)
    first_report = first_report[(first_report > window_opens) & (first_report <= counts.days[-1])]
    rows = np.maximum((first_report - counts.days[0]).dt.days, 0)
    columns = counts.places.index.get_indexer(first_report.index)
    totals = pd.Series(counts.total[rows, columns], first_report.index)
    names = counts.places.loc[totals[totals > 0].sort_values(ascending=False).index, "name"]
    if names.empty:
        return []
    return [
        f"The first total of {listed(names, 3)} counts as new cases, though the outbreak may be "
        "older than its reports."
    ]
