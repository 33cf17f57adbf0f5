"""The table of `risk`, from direct flights or from whole journeys."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.analytics.risk import imported
from outbreakgraph.analytics.risk.scenario import closed
from outbreakgraph.studies.exposure import Exposure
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
    from outbreakgraph.studies import (
        journeys,  # brings in Numba and SciPy, which direct flights do without
    )

    airports = exposure.study.airports
    countries = pd.factorize(airports["country"])[0]
    pairs = journeys.counted_pairs(countries, question.scope, question.lands_in(airports))
    into, labels = journeys.grouping(airports, question.by)

    def shares(
        travel: journeys.Travel, counted: np.ndarray = pairs, *, direct: bool = False
    ) -> Matrix:
        return journeys.shares(travel.journeys, counted, question.by, direct=direct) @ into

    changed = exposure.changed_legs(legs)
    after = before = journeys.travel(changed, exposure.changed, days)
    now = usually = shares(after)
    values: dict[str, Any] = {"risk": after.risk @ now}
    if exposure.measures:
        before = journeys.travel(legs, exposure.usual, days)
        usually = shares(before)
        values["baseline"] = before.risk @ usually
        values["passengers_lost"] = before.passengers @ usually - after.passengers @ now
    values["passengers"] = after.passengers @ now
    values["coverage"] = (after.is_reported * after.passengers) @ now
    values["direct"] = after.risk @ shares(after, direct=True)
    if exposure.measures and exposure.measures.closures:
        banned = pairs & _banned(legs, exposure, countries)
        values["banned"] = before.risk @ shares(before, banned)
        values["leak"] = (
            after.risk @ (shares(after, banned) - shares(after, banned, direct=True))
        ).clip(0)
    shown = (after.is_reported | (question.by in BY_DESTINATION)) @ usually > 0
    return Sums(days, labels, shown, values)


def _banned(legs: pd.DataFrame, exposure: Exposure, countries: np.ndarray) -> np.ndarray:
    """Origins by destinations: the pairs of countries between which some flight is closed."""
    closures = exposure.measures.closures if exposure.measures else ()
    touched = legs[
        np.any([closed(legs, exposure.study.airports, closure) for closure in closures], axis=0)
    ]
    between = np.zeros((countries.max() + 1,) * 2, bool)
    between[countries[touched["origin"]], countries[touched["destination"]]] = True
    np.fill_diagonal(between, False)
    return between[np.ix_(countries, countries)]
