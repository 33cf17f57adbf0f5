"""Where the outbreak is being flown to."""

from typing import Any

import pandas as pd
import streamlit as st

import outbreakgraph as og
from outbreakgraph.figures.risk import risk_map
from outbreakgraph.system.phrases import passengers_a_day
from outbreakgraph.ui import address, controls, dates, player, session, show


def page() -> None:
    graph = session.graph()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        data = session.choose_data()
        day = dates.choose_day(data)
        flights = controls.choose_flights()
        indicator = address.choice("Size airports by", "indicator", controls.INDICATORS, width=160)
        by = address.choice(
            "Rank", "by", {"country": "Countries", "airport": "Airports"}, width=130
        )
        model = controls.choose_model(data)
    view: dict[str, Any] = data.names | model | {"date": day, "flights": flights}
    headline, body = st.container(), st.container()
    left, right = body.columns([13, 6])
    chart = left.container()
    with left:
        player.controls(data, day)
    with st.spinner("Computing the risk"):
        countries = og.risk(graph, **view)
    with headline:
        show.finding(_finding(countries, view), countries)
    with chart, show.problems():
        _show_map(indicator, view)
    with right, show.problems():
        ranking = (
            countries if (indicator, by) == ("risk", "country") else _scores(indicator, by, view)
        )
        show.searchable(
            ranking,
            f"{indicator}-by-{by}",
            ["rank", "name", "risk", "score", "share", "stringency"],
            height=430,
        )
    show.notes(
        countries, "Click a country or an airport on the map to see where its risk comes from."
    )
    player.play_on(day)


def _show_map(indicator: str, view: dict[str, Any]) -> None:
    """A click on a country or an airport opens its page."""
    graph = session.graph()
    cases = og.cases(graph, date=view["date"], outbreak=view["outbreak"], as_of=view["as_of"])
    airports = og.airports(graph, network=view["network"])
    scores = _scores(indicator, "airport", view)
    direct: dict[str, Any] = view | {"connections": False}
    routes = og.risk(graph, by="route", **direct)
    figure = risk_map(scores, cases, routes, airports)
    clicked = show.figure(figure, "map", on_select="rerun", selection_mode="points")
    for point in clicked.selection.points:
        if named := point.get("customdata"):
            address.put("place", named[0] if isinstance(named, list) else named["0"])
            address.go("place")


def _scores(indicator: str, by: str, view: dict[str, Any]) -> pd.DataFrame:
    if indicator == "risk":
        return og.risk(session.graph(), by=by, **view)
    with st.spinner("Computing centrality"):
        return og.centrality(
            session.graph(), measure=indicator, by=by, **controls.for_centrality(view)
        )


def _finding(countries: pd.DataFrame, view: dict[str, Any]) -> str:
    day = dates.in_words(view["date"])
    kind = "" if view["flights"] == "all" else f"{view['flights']} "
    total = countries["risk"].sum()
    if not total:
        return f"On {day}, no {kind}flight left a place with newly reported cases."
    top = countries.iloc[0]
    source = og.risk(session.graph(), by="source", **view).iloc[0]
    return (
        f"On {day}, {top['name']} was most at risk, with {top['share']:.0%} of the total. "
        f"All countries together would get {passengers_a_day(total)}, "
        f"{source['share']:.0%} of it from {source['name']}."
    )
