"""Closely linked groups of airports, and where the risk lands among them."""

from typing import Any

import pandas as pd
import streamlit as st

import outbreakgraph as og
from outbreakgraph.figures.risk import community_map
from outbreakgraph.system.phrases import counted, listed
from outbreakgraph.ui import address, dates, session, show


def page() -> None:
    with st.container(horizontal=True):
        data = session.choose_data()
        day = dates.choose_day(data)
        method = address.choice(
            "Method", "method", {"leiden": "Leiden", "louvain": "Louvain"}, width=130
        )
        weight = address.choice(
            "Links weighted by",
            "weight",
            {"passengers": "Passengers", "risk": "Imported risk"},
            width=160,
        )
    result = _communities(data, date=day, method=method, weight=weight)
    airports = og.airports(session.graph(), network=data.network)
    summary = _summary(result, airports)
    top = summary.loc[summary["share"].idxmax()]
    sentence = f"The network falls into {counted(len(summary), 'community', 'communities')}"
    if top["share"]:
        sentence += f"; number {top['community']} ({top['countries']}) receives {top['share']:.0%} of the risk"
    show.finding(f"{sentence}.", result)
    left, right = st.columns([3, 2])
    with left:
        show.figure(community_map(result, airports), "communities")
    with right:
        groups, members = st.tabs(["Communities", "Airports"])
        with groups:
            show.table(summary, "communities", height=390)
        with members:
            show.searchable(
                result, "airports-by-community", ["community", "id", "name", "risk"], height=335
            )
    result.attrs["notes"] = [
        note for note in result.attrs["notes"] if not note.startswith("Community ")
    ]
    show.notes(
        result, "Modularity runs from 0, for groups no closer than chance would make them, to 1."
    )


@st.cache_data(show_spinner="Finding communities", max_entries=20)
def _communities(data: session.Data, **settings: Any) -> pd.DataFrame:
    return og.communities(session.graph(), **data.names, **settings)


def _summary(result: pd.DataFrame, airports: pd.DataFrame) -> pd.DataFrame:
    names = result["id"].map(airports.set_index("id")["country_name"])
    columns = {
        "share": ("community_share", "first"),
        "airports": ("id", "size"),
        "countries": ("country", lambda members: listed(members.value_counts().index, 3)),
    }
    if "data" in result:  # the label of simulated data
        columns["data"] = ("data", "first")
    return result.assign(country=names).groupby("community").agg(**columns).reset_index()
