"""One country or airport: its risk over time, and where that comes from."""

import datetime as dt
from typing import Any

import pandas as pd
import streamlit as st

import outbreakgraph as og
from outbreakgraph.figures import charts
from outbreakgraph.figures.risk import place_history
from outbreakgraph.system.phrases import amount, chance
from outbreakgraph.ui import address, session, show

_SPANS = {"45": "45 days either side", "180": "180 days either side", "20000": "The whole outbreak"}


def page() -> None:
    graph = session.graph()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        data = session.choose_data()
        day = session.choose_day(data)
        view: dict[str, Any] = data.names | {"flights": session.choose_flights()}
        place, name = session.choose_place(view | {"date": day})
        span = int(address.choice("History", "span", _SPANS, width=190)) * session.ONE_DAY
        view |= session.choose_model() | {"to": place}
    kind, _, id_ = place.partition(":")
    airports = og.airports(graph, network=data.network).set_index("id")
    with st.spinner("Computing the risk"):
        today = og.risk(graph, date=day, by=kind, uncertainty=True, **view)
    sources = og.risk(graph, date=day, by="source", **view)
    show.finding(_finding(name, kind, day, today, sources), today)
    left, right = st.columns(2, gap="large")
    with left, show.problems(), st.spinner("Computing the history"):
        days: dict[str, Any] = {
            "start": max(day - span, data.first),
            "end": min(day + span, data.last),
        }
        history = og.risk(graph, by=kind, **days, **view)
        cases = og.cases(graph, outbreak=data.outbreak, **days)
        cases = cases[cases["id"] == (id_ if kind == "country" else airports.at[id_, "country"])]
        show.figure(place_history(history, cases, day), "history")
        with st.expander("The history as a table"):
            both = history.merge(cases[["date", "total_cases", "new_cases"]], how="left", on="date")
            show.table(
                both,
                "history",
                ["date", "risk", "world_rank", "total_cases", "new_cases", "stringency"],
            )
    with right:
        tables = {"country": sources}
        if view["connections"]:
            tables["last hub"] = og.risk(graph, date=day, by="hub", **view)
        else:
            tables["airport"] = _by_origin(og.risk(graph, date=day, by="route", **view), airports)
            tables["airline"] = og.risk(graph, date=day, by="airline", **view)
        for tab, (name, table) in zip(
            st.tabs([f"By {name}" for name in tables]), tables.items(), strict=True
        ):
            with tab:
                table.attrs["title"] = f"Sources of the risk by {name}, {session.in_words(day)}"
                show.figure(charts.ranking(table, most=7), f"sources-{name}")
                show.table(
                    table,
                    f"sources-by-{name}",
                    ["id", "name", "risk", "share", "passengers"],
                    height=215,
                )
    show.notes(today)


def _by_origin(routes: pd.DataFrame, airports: pd.DataFrame) -> pd.DataFrame:
    origin = routes["id"].str.split("-").str[0]
    sums = routes.groupby(origin)[["risk", "share", "passengers"]].sum()
    sums.insert(0, "name", airports["city"].fillna(airports["name"]) + " (" + airports.index + ")")
    labels = routes[["data"]].iloc[0].to_dict() if "data" in routes and len(routes) else {}
    return (
        sums.sort_values("risk", ascending=False).rename_axis("id").reset_index().assign(**labels)
    )


def _finding(name: str, kind: str, day: dt.date, today: pd.DataFrame, sources: pd.DataFrame) -> str:
    opening = f"On {session.in_words(day)}, {name}"
    if not today["risk"].sum():
        return f"{opening} had no passengers from a place with newly reported cases."
    row, source = today.iloc[0], sources.iloc[0]
    return (
        f"{opening} ranked {row['world_rank']} among {'countries' if kind == 'country' else 'airports'}, "
        f"with {amount(row['risk'])} infectious passengers expected, {source['share']:.0%} of them "
        f"from {source['name']}. The chance of at least one was {chance(row['probability'])} "
        f"(95%: {row['low']} to {row['high']} of them)."
    )
