"""One country or airport: its risk over time, and where that comes from."""

import datetime as dt
from typing import Any

import pandas as pd
import streamlit as st

import outbreakgraph as og
from outbreakgraph.figures import charts
from outbreakgraph.figures.risk import place_history
from outbreakgraph.system.phrases import odds, passengers_a_day
from outbreakgraph.ui import address, controls, dates, session, show

_SPANS = {"45": "45 days either side", "180": "180 days either side", "20000": "The whole outbreak"}


def page() -> None:
    graph = session.graph()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        data = session.choose_data()
        day = dates.choose_day(data)
        view: dict[str, Any] = data.names | {"flights": controls.choose_flights()}
        place, name = controls.choose_place(view | {"date": day})
        span = int(address.choice("History", "span", _SPANS, width=190)) * dates.ONE_DAY
        view |= controls.choose_model(data) | {"to": place}
    kind = place.partition(":")[0]
    airports = og.airports(graph, network=data.network).set_index("id")
    with st.spinner("Computing the risk"):
        today = og.risk(graph, date=day, by=kind, uncertainty=True, **view)
    sources = og.risk(graph, date=day, by="source", **view)
    show.finding(_finding(name, kind, day, today, sources), today)
    left, right = st.columns(2, gap="large")
    with left, show.problems(), st.spinner("Computing the history"):
        _show_history(data, day, span, view, airports)
    with right:
        _show_sources(sources, day, view, airports)
    show.notes(today)


def _show_history(
    data: session.Data,
    day: dt.date,
    span: dt.timedelta,
    view: dict[str, Any],
    airports: pd.DataFrame,
) -> None:
    graph = session.graph()
    kind, _, id_ = view["to"].partition(":")
    country = id_ if kind == "country" else airports.at[id_, "country"]
    start = max(day - span, data.first)
    end = min(day + span, data.last)
    history = og.risk(graph, by=kind, start=start, end=end, **view)
    cases = og.cases(graph, start=start, end=end, **data.reports)
    cases = cases[cases["id"] == country]
    show.figure(place_history(history, cases, day), "history")
    with st.expander("The history as a table"):
        both = history.merge(cases[["date", "total_cases", "new_cases"]], how="left", on="date")
        columns = ["date", "risk", "world_rank", "total_cases", "new_cases", "stringency"]
        show.table(both, "history", columns)


def _show_sources(
    by_country: pd.DataFrame, day: dt.date, view: dict[str, Any], airports: pd.DataFrame
) -> None:
    graph = session.graph()
    tables = {"country": by_country}
    if view["connections"]:
        tables["last hub"] = og.risk(graph, date=day, by="hub", **view)
    else:
        tables["airport"] = _by_origin(og.risk(graph, date=day, by="route", **view), airports)
        tables["airline"] = og.risk(graph, date=day, by="airline", **view)
    tabs = st.tabs([f"By {name}" for name in tables])
    for tab, (name, table) in zip(tabs, tables.items(), strict=True):
        with tab:
            table.attrs["title"] = f"Sources of the risk by {name}, {dates.in_words(day)}"
            show.figure(charts.ranking(table, most=7), f"sources-{name}")
            columns = ["id", "name", "risk", "share", "passengers"]
            show.table(table, f"sources-by-{name}", columns, height=215)


def _by_origin(routes: pd.DataFrame, airports: pd.DataFrame) -> pd.DataFrame:
    origin = routes["id"].str.split("-").str[0]
    sums = routes.groupby(origin)[["risk", "share", "passengers"]].sum()
    sums.insert(0, "name", airports["city"].fillna(airports["name"]) + " (" + airports.index + ")")
    if "data" in routes and len(routes):  # the label of simulated data
        sums["data"] = routes["data"].iloc[0]
    return sums.sort_values("risk", ascending=False).rename_axis("id").reset_index()


def _finding(name: str, kind: str, day: dt.date, today: pd.DataFrame, sources: pd.DataFrame) -> str:
    opening = f"On {dates.in_words(day)}, {name}"
    if not today["risk"].sum():
        return f"{opening} had no passengers from a place with newly reported cases."
    row, source = today.iloc[0], sources.iloc[0]
    ranked = f"{opening} ranked {row['world_rank']} among {'countries' if kind == 'country' else 'airports'}"
    interval = f" (95%: {row['low']} to {row['high']} of them)" if row["high"] else ""
    return (
        f"{ranked}, with {passengers_a_day(row['risk'])}, {source['share']:.0%} of the risk coming "
        f"from {source['name']}. The chance of at least one that day was {odds(row['probability'])}{interval}."
    )
