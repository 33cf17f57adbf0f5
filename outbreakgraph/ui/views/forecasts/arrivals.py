"""The places likely to be reached next, and the record of each method."""

from typing import Any

import streamlit as st

import outbreakgraph as og
from outbreakgraph.figures import forecasts
from outbreakgraph.system.phrases import chance, listed
from outbreakgraph.ui import address, session, show

_METHODS = {
    "default": "Combined (probability)",
    "passengers": "Inbound passengers",
    "risk": "Imported risk",
    "connections": "Risk with connections",
    "effective-distance": "Effective distance",
    "common-neighbours": "Common Neighbours",
    "adamic-adar": "Adamic-Adar",
    "rooted-pagerank": "Rooted PageRank",
    "simrank": "SimRank",
    "random": "Random",
}


def page() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        data = session.choose_data(with_network=bool(session.names("network")))
        horizon = int(
            address.choice("Days ahead", "horizon", ["7", "14", "21", "28"], "14", width=100)
        )
        settings: dict[str, Any] = data.names | {"horizon": horizon}
        if is_backtest := session.choose_backtest():
            start, end = session.choose_span(data, usual_days=43)
        else:
            day, method = (
                session.choose_day(data),
                address.choice("Method", "ranking", _METHODS, width=220),
            )
    if is_backtest:
        result = session.kept(og.arrivals, data, backtest=True, start=start, end=end, **settings)
        show.finding(result.attrs["notes"]["data" in result], result)
        show.figure(forecasts.backtest(result), "backtest")
        show.table(result, "arrivals-backtest", height="content")
    else:
        with st.spinner("Forecasting"):
            result = session.kept(og.arrivals, data, date=day, method=method, **settings)
        top = result[result["score"] > 0].head(3)
        names = top["name"] + (
            " (" + top["score"].map(chance) + ")" if method == "default" and len(top) else ""
        )
        sentence = f"Within {horizon} days of {session.in_words(day)}, a first case was likeliest in {listed(names)}."
        show.finding(
            sentence if len(top) else "This method points to no place that is still to be reached.",
            result,
        )
        left, right = st.columns([13, 6])
        with left:
            show.figure(
                forecasts.arrivals_map(
                    result, og.cases(session.graph(), date=day, outbreak=data.outbreak)
                ),
                "map",
            )
        with right:
            show.searchable(result, "arrivals", ["rank", "name", "score"], height=390)
    show.notes(result)
