"""Reported cases, by country or by each place that reports."""

import numpy as np
import pandas as pd

from outbreakgraph.graph import reads
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.transactions import View, reading
from outbreakgraph.studies.arguments import Day, check_choice, chosen_days, dataset
from outbreakgraph.studies.results import data_notes, described, on_days
from outbreakgraph.studies.study import read_counts
from outbreakgraph.system.phrases import counted, listed

_GRACE_DAYS = 6  # a weekly report still stands


def cases(
    graph: Graph,
    *,
    date: Day | None = None,
    start: Day | None = None,
    end: Day | None = None,
    by: str = "country",
    outbreak: str | None = None,
) -> pd.DataFrame:
    """Total cases as last reported, and the new cases reported on the day.

    `by` is country, with provinces added up, or place, for every place that reports. `new_cases`
    is negative after a correction, and empty on a day with no report. `start` or `end` adds date.
    """
    check_choice("by", by, ("country", "place"))

    def read(view: View) -> pd.DataFrame:
        chosen = dataset(view, "outbreak", outbreak)
        days = chosen_days(chosen, date, start, end, _GRACE_DAYS)
        counts = read_counts(view, str(chosen.name), days, window_days=1)
        places = counts.places
        is_country = (places["kind"] == "country").to_numpy()
        wanted = (
            is_country
            if by == "country"
            else places.index.isin(reads.coverage(view, str(chosen.name)).index)
        )
        day, place = np.nonzero(~np.isnan(counts.total) & wanted)
        values = {
            "total_cases": counts.total,
            "new_cases": counts.new,
            "total_deaths": counts.deaths,
            "total_recovered": counts.recovered,
        }
        frame = pd.DataFrame(
            {
                "date": days[day],
                "id": places.index[place],
                "name": places["name"].array.take(place),
                **{name: pd.array(v[day, place], "Int64") for name, v in values.items()},
            }
        ).sort_values(["date", "total_cases", "id"], ascending=[True, False, True])
        notes = data_notes(view, "outbreak", chosen)
        last = pd.Series(counts.total[-1], places.index)
        adrift = last[places["country"].isna() & (last > 0)]
        everyone = last[is_country].sum() + adrift.sum()
        world = f"World total on {days[-1].date()}: {counted(everyone, 'case')}"
        if len(adrift):
            names = listed(places.loc[adrift.index, "name"], 3)
            world += f", of which {adrift.sum():,.0f} in no country ({names})"
        notes.append(f"{world}.")
        if corrected := frame.loc[frame["new_cases"].fillna(0) < 0, "name"].unique().tolist():
            notes.append(f"A negative new_cases is a correction: {listed(corrected)}.")
        if by == "place" and places.loc[wanted, "parent"].isin(places.index[wanted]).any():
            notes.append("Some of these places lie within others, so the rows do not add up.")
        if start is None and end is None:
            frame = frame.drop(columns="date")
        return described(frame, f"Reported cases by {by}, {on_days(days)}", notes, chosen)

    return reading(graph, read)
