"""The table of `risk`, from direct flights or from whole journeys."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.analytics.risk import imported
from outbreakgraph.analytics.risk.imported import Boarding
from outbreakgraph.analytics.risk.scenario import Measures, still_open
from outbreakgraph.studies.exposure import Exposure
from outbreakgraph.studies.journeys import Travel, travel_on
from outbreakgraph.studies.place_names import Named

BY_DESTINATION = ("country", "airport")


@dataclass(frozen=True)
class Question:
    """Which travel counts, and what the rows of the table are."""

    by: str
    scope: str
    """International, domestic or all."""
    target: Named | None = None
    connections: bool = False

    @property
    def scope_of_legs(self) -> str:
        """A journey of any scope may use any leg, as when a domestic flight feeds a hub."""
        return "all" if self.connections else self.scope

    def lands_in(self, airports: pd.DataFrame) -> np.ndarray:
        """Which of the airports count as a destination."""
        return self.target.holds(airports) if self.target else np.ones(len(airports), bool)


@dataclass(frozen=True)
class Sums:
    """For a run of days. Each value is a matrix of days by `labels`, or one row for all the days."""

    days: slice
    labels: pd.DataFrame
    """The id and name of each country, airport, route or airline."""
    shown: np.ndarray
    """Days by labels: which of them get a row."""
    values: dict[str, Any]
    """By column of the table. `coverage` is still a number of passengers, so that days add up."""


def sums(exposure: Exposure, question: Question) -> list[Sums]:
    """The answer for each run of days on which the traffic is the same."""
    add_up = _of_journeys if question.connections else _of_flights
    periods = exposure.study.periods(question.scope_of_legs)
    return [add_up(exposure, question, days, legs) for days, legs in periods]


def as_table(parts: list[Sums], dates: pd.DatetimeIndex, *, total: bool) -> pd.DataFrame:
    """A row for each day and label, or with `total`, for each label over all the days."""
    frame = pd.concat([_rows(part, dates) for part in parts], ignore_index=True)
    if total:
        frame = frame.drop(columns="date").groupby(["id", "name"], as_index=False).sum()
        frame.insert(0, "date", dates[-1])
    by_day = frame.groupby("date", sort=False)

    def ranks(column: str) -> pd.Series:
        return by_day[column].rank(method="min", ascending=False).astype(int)

    share = frame["risk"] / by_day["risk"].transform("sum")
    _insert_after(frame, "risk", share=share.fillna(0), rank=ranks("risk"))
    if "baseline" in frame:
        _insert_after(
            frame,
            "baseline",
            change=frame["risk"] - frame["baseline"],
            rank_change=frame["rank"] - ranks("baseline"),
        )
    frame["coverage"] = (frame["coverage"] / frame["passengers"]).fillna(0).clip(upper=1)
    by_date_then_rank = np.lexsort((frame["rank"], frame["date"]))
    return frame.take(by_date_then_rank)


def _insert_after(frame: pd.DataFrame, column: str, **new_columns: pd.Series) -> None:
    start = list(frame.columns).index(column) + 1
    for position, (name, values) in enumerate(new_columns.items(), start):
        frame.insert(position, name, values)


def _rows(part: Sums, dates: pd.DatetimeIndex) -> pd.DataFrame:
    """The cells that are shown, as rows in order of day and id."""
    alphabetical = part.labels["id"].argsort().to_numpy()
    day, position = np.nonzero(part.shown[:, alphabetical])
    label = alphabetical[position]
    columns: dict[str, Any] = {
        "date": dates[part.days][day],
        "id": part.labels["id"].array.take(label),
        "name": part.labels["name"].array.take(label),
    }
    for name, values in part.values.items():
        columns[name] = np.broadcast_to(values, part.shown.shape)[day, label].astype(float)
    return pd.DataFrame(columns, copy=False)


def _of_flights(exposure: Exposure, question: Question, days: slice, legs: pd.DataFrame) -> Sums:
    """Direct flights: everyone counts where their plane lands."""
    airports, boarders = exposure.study.airports, exposure.changed
    usual_legs = legs[question.lands_in(airports)[legs["destination"]]]
    changed_legs = exposure.changed_legs(usual_legs)
    passengers = changed_legs["passengers"].to_numpy()
    group, labels = imported.groups(usual_legs, airports, question.by)

    values: dict[str, Any] = {"risk": imported.landed(changed_legs, boarders, days, group)}
    if exposure.measures:
        values["baseline"] = imported.landed(usual_legs, exposure.usual, days, group)
        values["passengers_lost"] = np.bincount(group, usual_legs["passengers"] - passengers)
    values["passengers"] = np.bincount(group, passengers)
    values["coverage"] = imported.reported(changed_legs, boarders, days, group, weights=passengers)

    # A place of arrival is always listed. A source with no report is unknown, so it gets no row.
    one_each = np.ones(len(usual_legs))
    has_report = imported.reported(usual_legs, boarders, days, group, weights=one_each) > 0
    shown = has_report | (question.by in BY_DESTINATION)
    return Sums(days=days, labels=labels, shown=shown, values=values)


def _of_journeys(exposure: Exposure, question: Question, days: slice, legs: pd.DataFrame) -> Sums:
    """Whole journeys: everyone counts where they leave the network."""
    airports, measures = exposure.study.airports, exposure.measures
    travel = travel_on(legs, airports).of_scope(question.scope, question.lands_in(airports))
    group, labels = _journey_groups(travel, question.by)
    is_nonstop = travel.journeys.is_nonstop
    before = travel.journeys.travellers
    after = travel.travellers_under(measures) if measures else before

    def risk_of(travellers: np.ndarray, boarders: Boarding = exposure.changed) -> Matrix:
        return travel.landed(travellers, boarders, days, group, len(labels))

    def reported(travellers: np.ndarray) -> Matrix:
        origins = pd.DataFrame({"origin": travel.origin}, copy=False)
        return imported.reported(origins, exposure.changed, days, group, weights=travellers)

    values: dict[str, Any] = {"risk": risk_of(after)}
    if measures:
        values["baseline"] = risk_of(before, exposure.usual)
        values["passengers_lost"] = np.bincount(group, before - after)
    values["passengers"] = np.bincount(group, after)
    values["coverage"] = reported(after)
    values["direct"] = risk_of(after * is_nonstop)
    if measures and measures.closures:
        is_banned = _is_banned(travel, measures)
        values["banned"] = risk_of(before * is_banned, exposure.usual)
        values["leak"] = risk_of(after * (is_banned & ~is_nonstop))

    if question.by in BY_DESTINATION:
        shown = np.broadcast_to(np.bincount(group, before) > 0, values["risk"].shape)
    else:
        shown = reported(before) > 0
    return Sums(days=days, labels=labels, shown=shown, values=values)


def _journey_groups(travel: Travel, by: str) -> tuple[np.ndarray, pd.DataFrame]:
    """Each journey's group, and the `id` and `name` of each group."""
    if by == "source":
        airport, level = travel.origin, "country"
    elif by == "hub":
        airport, level = travel.hub, "airport"
    else:
        airport, level = travel.destination, by
    # There are millions of journeys and a few thousand airports, so it is those that are grouped.
    used = np.flatnonzero(np.bincount(airport))
    group_of_used, labels = imported.groups(
        pd.DataFrame({"destination": used}), travel.airports, level
    )
    group_of_airport = np.zeros(len(travel.airports), int)
    group_of_airport[used] = group_of_used
    return group_of_airport[airport], labels


def _is_banned(travel: Travel, measures: Measures) -> np.ndarray:
    """Which journeys join two countries between which some flight is closed."""
    country, names = pd.factorize(travel.airports["country"])
    touched = travel.routes[still_open(travel.routes, travel.airports, measures.closures) < 1]
    between = np.zeros((len(names), len(names)), bool)
    between[country[touched["origin"]], country[touched["destination"]]] = True
    np.fill_diagonal(between, False)
    return between[country[travel.origin], country[travel.destination]]
