"""A network's legs on each day of a study, read once however many days and periods there are."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from outbreakgraph.analytics.travel.periods import holding, nearest_days
from outbreakgraph.errors import InputError
from outbreakgraph.graph import reads, route_periods
from outbreakgraph.graph.transactions import View
from outbreakgraph.loaders import world
from outbreakgraph.studies.period_notes import period_notes
from outbreakgraph.system.phrases import counted, listed

_MOST_FLIGHTS_GROUNDED = pd.Timestamp("2020-03-16"), pd.Timestamp("2021-12-31")


@dataclass(frozen=True)
class Timetable:
    legs: Sequence[pd.DataFrame]
    """The distinct tables of legs, in the order of their first use."""
    table_of_day: np.ndarray
    """For each day, a position in `legs`."""
    notes: list[str]


class _RouteTables(Sequence[pd.DataFrame]):
    """Tables that share most of their routes, so each is cut from the whole only when asked for."""

    def __init__(self, routes: pd.DataFrame, periods_of_table: np.ndarray) -> None:
        self._routes = routes.drop(columns="period")
        self._period_of_route = routes["period"].to_numpy()
        self._periods_of_table = periods_of_table

    def __len__(self) -> int:
        return len(self._periods_of_table)

    def __getitem__(self, position: Any) -> Any:
        if isinstance(position, slice):
            return [self[each] for each in range(len(self))[position]]
        has_period = self._periods_of_table[position]
        if has_period.all():
            return self._routes
        table = self._routes[has_period[self._period_of_route]].reset_index(drop=True)
        return table.assign(airline=table["airline"].cat.remove_unused_categories())


def read_timetable(
    view: View, network: pd.Series, days: pd.DatetimeIndex, *, prefer_past: bool = False
) -> Timetable:
    """With `prefer_past`, as in a forecast, a day takes a later period only if none is earlier."""
    if network["dated"]:
        _check_covered(network, days)
        flights = [reads.flights(view, network.name, day) for day in days.date]
        return Timetable(legs=flights, table_of_day=np.arange(len(days)), notes=[])

    periods = reads.periods(view, network.name)
    is_used = _periods_of_days(periods, days, prefer_past=prefer_past)
    needed = np.flatnonzero(is_used.any(axis=0))
    routes = reads.routes(view, network.name, tuple(needed.tolist()))
    table_of_day, _ = pd.factorize(pd.Series([row.tobytes() for row in is_used]))
    _, first_days = np.unique(table_of_day, return_index=True)
    return Timetable(
        legs=_RouteTables(routes, is_used[first_days][:, needed]),
        table_of_day=table_of_day,
        notes=[*period_notes(periods, days, is_used), *_pandemic_warning(network, days)],
    )


def period_notes_of_day(view: View, network: str, day: pd.Timestamp | None) -> list[str]:
    """The note of a result that chose its routes by itself. With no `day`, it took the latest."""
    periods = reads.periods(view, network)
    if day is None:
        if route_periods.is_undated(periods).all():
            return []
        return [
            "Traffic is that of the network's latest period. The parameter date chooses another."
        ]
    days = pd.DatetimeIndex([day])
    return period_notes(periods, days, _periods_of_days(periods, days, prefer_past=False))


def _periods_of_days(
    periods: pd.DataFrame, days: pd.DatetimeIndex, *, prefer_past: bool
) -> np.ndarray:
    """Days by periods: whose routes are flown.

    A network's own routes, and those carried over from another, each go by their own nearest day.
    """
    is_used = np.ones((len(days), len(periods)), bool)
    dated = periods[~route_periods.is_undated(periods)]
    for _, layer in dated.groupby("carried_from"):
        stand_ins = nearest_days(layer, days.to_numpy(), prefer_past=prefer_past)
        is_used[:, layer.index] = holding(layer, stand_ins)
    return is_used


def _pandemic_warning(network: pd.Series, days: pd.DatetimeIndex) -> list[str]:
    first, last = _MOST_FLIGHTS_GROUNDED
    if world.PUBLISHER not in network["publishers"] or days[-1] < first or days[0] > last:
        return []
    return [
        "Warning: from mid-March 2020 to the end of 2021 most international flights were "
        "cancelled. The network keeps them, so it overstates the passengers of that time."
    ]


def _check_covered(network: pd.Series, days: pd.DatetimeIndex) -> None:
    covered = sorted(network["days"])
    missing = days.strftime("%Y-%m-%d").difference(covered).tolist()
    if missing:
        span = f"{covered[0]} to {covered[-1]}" if covered else "none"
        raise InputError(
            f"The network {network.name} has no flights for {listed(missing, 3)}. It covers "
            f"{counted(len(covered), 'day')} ({span}): choose among those, or load more flights."
        )
