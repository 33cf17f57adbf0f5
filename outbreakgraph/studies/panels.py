"""The counts of a chosen set of places, by day or by week: all that the case-only methods need."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from outbreakgraph.analytics.data.counts import Counts, Matrix
from outbreakgraph.analytics.networks.comovement import links
from outbreakgraph.errors import InputError
from outbreakgraph.graph import reads
from outbreakgraph.graph.transactions import View
from outbreakgraph.loaders.place_list import place_ids, read_place_list
from outbreakgraph.places.countries import region_names
from outbreakgraph.settings import StrPath
from outbreakgraph.studies.arguments import Day, check_choice, chosen_days, dataset, reported_span
from outbreakgraph.studies.results import data_notes
from outbreakgraph.studies.study import read_counts
from outbreakgraph.system.phrases import counted, listed

Places = StrPath | Iterable[str] | None

_MOSTLY = 0.6
_PROBE_DAYS = 42  # before the start, in which a weekly rhythm can show
_FEW_COUNTRIES = 20
_SPARSE_DAYS = 14


@dataclass(frozen=True)
class Panel:
    outbreak: pd.Series
    places: pd.DataFrame
    """With name, region, population, latitude and longitude."""
    counts: Counts
    """Daily, and reaching back before `periods` for as long as was asked."""
    periods: pd.DatetimeIndex
    step_days: int
    notes: list[str]

    def values(
        self, measure: str = "estimated_total", periods_before: int = 0, days_before: int = 0
    ) -> Matrix:
        """A row for each period, after some earlier ones, and a column for each place."""
        first = self.counts.days.get_loc(self.periods[0]) - days_before
        rows = first + self.step_days * np.arange(-periods_before, len(self.periods))
        columns = self.counts.places.index.get_indexer(self.places.index)
        return getattr(self.counts, measure)[np.ix_(rows, columns)]


def read_panel(
    view: View,
    outbreak: str | None,
    start: Day | None,
    end: Day | None,
    *,
    places: Places = None,
    by: str | None = None,
    step: str | None = None,
    periods_before: int = 0,
    days_before: int = 0,
) -> Panel:
    """Weekly reports are taken by week, unless `step` says otherwise."""
    check_choice("step", step or "day", ("day", "week"))
    chosen = dataset(view, "outbreak", outbreak)
    first, last = reported_span(chosen)
    days = chosen_days(chosen, None, start or first, end or last)

    def counts_since(lead_days: int) -> Counts:
        span = pd.date_range(days[0] - pd.Timedelta(days=lead_days), days[-1], unit="s")
        return read_counts(view, str(chosen.name), span, window_days=1)

    counts = counts_since(max(_PROBE_DAYS, periods_before + days_before))
    table, notes = choose_places(view, str(chosen.name), counts.places, places, by)
    columns = counts.places.index.get_indexer(table.index)
    reported = counts.days[~np.isnan(counts.reported_new[:, columns]).all(axis=1)]
    has_rhythm, weekly_share = links.reports_weekly(counts.total[:, columns])
    only_weekly = len(reported) > 1 and ((reported - reported[0]).days % 7 == 0).all()
    is_weekly = only_weekly or weekly_share > _MOSTLY
    if step is None and is_weekly:
        step = "week"
    if step == "day" and is_weekly:  # no spreading gives these a daily signal
        counts = replace(counts, estimated_total=counts.total)
    if step == "week":
        week_end = reported[-1] if only_weekly else days[-1]
        days = days[(days - week_end).days % 7 == 0]
        if days.empty:
            raise InputError("The reports are weekly, and none falls between --start and --end.")
        counts = counts_since(7 * periods_before + days_before)
        notes.append(
            "Analysed by week, so that the rhythm of the reports is not taken for co-movement."
        )
    elif has_rhythm.sum() > 1:
        notes.append(
            f"Warning: {listed(table['name'][has_rhythm], 3)} reported weekly for a time, and may "
            "be linked by that rhythm alone. --step week avoids it."
        )
    notes += _sparse_report_notes(counts, table)
    return Panel(
        outbreak=chosen,
        places=table,
        counts=counts,
        periods=days,
        step_days=7 if step == "week" else 1,
        notes=[*data_notes(view, "outbreak", chosen), *notes],
    )


def _sparse_report_notes(counts: Counts, places: pd.DataFrame) -> list[str]:
    """Warn of places whose reports are mostly further apart than any step."""
    if counts.rates is None:
        return []
    ids = counts.places.index[counts.rates.place]
    usual_days = pd.Series(counts.rates.covered_days).groupby(ids).median()
    names = places.loc[places.index.isin(usual_days.index[usual_days >= _SPARSE_DAYS]), "name"]
    if len(names) < 2:
        return []
    return [
        f"Warning: {listed(names, 3)} report two weeks or more apart. Their rates change only at "
        "a report, so links among them rest on very few changes."
    ]


def choose_places(
    view: View, outbreak: str, known: pd.DataFrame, places: Places, by: str | None
) -> tuple[pd.DataFrame, list[str]]:
    """The listed places, or those of one level. `known` holds the outbreak's and their parents."""
    notes = []
    if places is None:
        table = known[_of_level(known, reads.coverage(view, outbreak).index, by)]
    else:
        if isinstance(places, str | os.PathLike):
            ids = read_place_list(Path(places).expanduser(), set(known.index))
        else:
            ids = place_ids((("places", name) for name in places), set(known.index))
        absent = [id_ for id_ in ids if id_ not in known.index]
        if absent:
            notes.append(
                f"Warning: {outbreak} has no reports for {listed(absent)}, so they are left out."
            )
        table = known[known.index.isin(ids)]
    if table.empty:
        raise InputError(f"{outbreak} has no reports for any such place. See --by and --places.")
    kinds = table["kind"].value_counts()
    plural = {"country": "countries", "county": "counties", "unassigned": "unassigned"}
    notes.append(
        f"Places: {listed(counted(n, kind, plural.get(kind)) for kind, n in kinds.items())}."
    )
    return with_regions(table, known), notes


def with_regions(table: pd.DataFrame, known: pd.DataFrame) -> pd.DataFrame:
    """Add the name of each place's WHO region."""
    region = table["country"].map(known["parent"]).map(region_names())
    return table.assign(region=region.astype("str").fillna("Other"))


def _of_level(known: pd.DataFrame, reporting: pd.Index, by: str | None) -> pd.Series:
    """Countries by default, unless the outbreak is really the parts of one country."""
    is_country = known["kind"] == "country"
    reports = known.index.isin(reporting) & (known["kind"] != "unassigned")
    is_finest = reports & ~known.index.isin(known.loc[reports, "parent"])
    if by is None:
        largest_share = known.loc[is_finest, "country"].value_counts(normalize=True).max()
        is_one_country = is_country.sum() < _FEW_COUNTRIES and largest_share > _MOSTLY
        by = "place" if is_one_country else "country"
    check_choice("by", by, ("country", "province", "place"))
    if by == "country":
        return is_country
    if by == "province":
        return (known["kind"] == "province") & (known["parent"] == known["country"])
    return is_finest
