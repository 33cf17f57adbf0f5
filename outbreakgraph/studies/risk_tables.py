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
    by: str
    scope: str
    target: Named | None = None
    connections: bool = False

    def lands_in(self, airports: pd.DataFrame) -> np.ndarray:
        return self.target.holds(airports) if self.target else np.ones(len(airports), bool)


@dataclass(frozen=True)
class Sums:
    """For a run of days. Each value is a matrix of days by `labels`, or one row for all the days."""

    days: slice
    labels: pd.DataFrame
    shown: np.ndarray
    values: dict[str, Any]


def sums(exposure: Exposure, question: Question) -> list[Sums]:
    add_up = _of_journeys if question.connections else _of_flights
    periods = exposure.study.periods("all" if question.connections else question.scope)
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

    frame.insert(4, "share", (frame["risk"] / by_day["risk"].transform("sum")).fillna(0))
    frame.insert(5, "rank", ranks("risk"))
    if "baseline" in frame:
        frame.insert(7, "change", frame["risk"] - frame["baseline"])
        frame.insert(8, "rank_change", frame["rank"] - ranks("baseline"))
    frame["coverage"] = (frame["coverage"] / frame["passengers"]).fillna(0).clip(upper=1)
    return frame.take(np.lexsort((frame["rank"], frame["date"])))


def _rows(part: Sums, dates: pd.DatetimeIndex) -> pd.DataFrame:
    alphabetical = part.labels["id"].argsort().to_numpy()
    day, position = np.nonzero(part.shown[:, alphabetical])
    column = alphabetical[position]
    labels = {name: part.labels[name].array.take(column) for name in ("id", "name")}
    values: dict[str, Any] = {
        name: np.broadcast_to(v, part.shown.shape)[day, column].astype(float)
        for name, v in part.values.items()
    }
    return pd.DataFrame({"date": dates[part.days][day], **labels, **values}, copy=False)


def _of_flights(exposure: Exposure, question: Question, days: slice, legs: pd.DataFrame) -> Sums:
    airports = exposure.study.airports
    legs = legs[question.lands_in(airports)[legs["destination"]]]
    group, labels = imported.groups(legs, airports, question.by)
    changed = exposure.changed_legs(legs)
    values: dict[str, Any] = {"risk": imported.landed(changed, exposure.changed, days, group)}
    if exposure.measures:
        values["baseline"] = imported.landed(legs, exposure.usual, days, group)
        values["passengers_lost"] = np.bincount(group, legs["passengers"] - changed["passengers"])
    values["passengers"] = np.bincount(group, changed["passengers"])
    values["coverage"] = imported.reported(
        changed, exposure.changed, days, group, changed["passengers"].to_numpy()
    )
    # A place of arrival is always listed. A source with no report is unknown, so it gets no row.
    shown = imported.reported(legs, exposure.changed, days, group, np.ones(len(legs))) > 0
    return Sums(days, labels, shown | (question.by in BY_DESTINATION), values)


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
