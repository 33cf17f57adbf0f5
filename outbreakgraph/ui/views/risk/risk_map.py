"""Where the outbreak is being flown to."""

from typing import Any

import pandas as pd
import streamlit as st

import outbreakgraph as og
from outbreakgraph.figures import maps
from outbreakgraph.system.phrases import amount
from outbreakgraph.ui import address, session, show


def page() -> None:
    graph = session.graph()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        data = session.choose_data()
        day = session.choose_day(data)
        flights = session.choose_flights()
        indicator = address.choice("Size airports by", "indicator", session.INDICATORS, width=160)
        by = address.choice(
            "Rank", "by", {"country": "Countries", "airport": "Airports"}, width=130
        )
        model = session.choose_model()
    view: dict[str, Any] = data.names | model | {"date": day, "flights": flights}
    headline, body = st.container(), st.container()
    left, right = body.columns([13, 6])
    chart = left.container()
    with left:
        session.player(data, day)
    with st.spinner("Computing the risk"):
        countries = og.risk(graph, **view)
    with headline:
        show.finding(_finding(countries, view), countries)
    with chart, show.problems():
        cases = og.cases(graph, date=day, outbreak=data.outbreak)
        airports = og.airports(graph, network=data.network)
        figure = maps.risk_map(
            _scores(indicator, "airport", view),
            cases,
            og.risk(
                graph,
                by="route",
                **session.for_centrality(view),
                stringency=model.get("stringency", False),
            ),
            airports,
        )
        clicked = show.figure(figure, "map", on_select="rerun", selection_mode="points")
        for point in clicked.selection.points:
            if named := point.get("customdata"):
                address.put("place", named[0] if isinstance(named, list) else named["0"])
                address.go("place")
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
    session.play_on(day)


def _scores(indicator: str, by: str, view: dict[str, Any]) -> pd.DataFrame:
    if indicator == "risk":
        return og.risk(session.graph(), by=by, **view)
    with st.spinner("Computing centrality"):
        return og.centrality(
            session.graph(), measure=indicator, by=by, **session.for_centrality(view)
        )


def _finding(countries: pd.DataFrame, view: dict[str, Any]) -> str:
    day = session.in_words(view["date"])
    kind = "" if view["flights"] == "all" else f"{view['flights']} "
    if not (total := countries["risk"].sum()):
        return f"On {day}, no {kind}flight left a place with newly reported cases."
    top = countries.iloc[0]
    source = og.risk(session.graph(), by="source", **view).iloc[0]
    return (
        f"On {day}, {top['name']} was most at risk, with {top['share']:.0%} of an estimated "
        f"{amount(total)} infectious passengers; {source['name']} sent {source['share']:.0%} of them all."
    )
