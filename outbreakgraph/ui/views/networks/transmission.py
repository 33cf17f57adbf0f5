"""Who infected whom: the network of index cases as it grew."""

from dataclasses import replace

import streamlit as st

import outbreakgraph as og
from outbreakgraph.figures import charts
from outbreakgraph.figures.networks import transmission as figures
from outbreakgraph.ui import address, player, session, show

_VIEWS = {
    "edges": "Map",
    "growth": "Growth",
    "exporters": "Exporters",
    "regions": "Communities",
    "summary": "Figures",
}
_BESIDE = {"growth": "fits", "exporters": "potential", "regions": "communities"}


def page() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        data = session.choose_data(with_network=bool(session.names("network")), needs_cases=False)
        origins = {"listed": "The loaded list", "inferred": "Inferred from risk"}
        usual = "listed" if data.outbreak in session.names("index-cases") else "inferred"
        is_inferred = address.choice("Links", "links", origins, usual, width=180) == "inferred"
    result = session.kept(og.transmission, data, infer=is_inferred, **data.names)
    top = result.exporters.iloc[0]
    nodes = len(result.communities)
    verb = "is the likeliest source for" if is_inferred else "was the source of the first cases in"
    show.finding(f"{top['name']} {verb} {top['exports']} of these {nodes} places.", result.summary)
    view = address.choice(
        "View", "view", _VIEWS, widget=st.segmented_control, label_visibility="collapsed"
    )
    if view == "edges":
        span = replace(
            data, first=result.edges["date"].min().date(), last=result.edges["date"].max().date()
        )
        day = address.day("until", span.first, span.last) or span.last
        show.figure(figures.network_map(result.edges, result.communities, day), view)
        player.controls(span, day, "until")
    elif view == "growth":
        show.figure(figures.growth(result.growth, result.degrees), view)
    elif view == "exporters":
        show.figure(charts.ranking(result.exporters, "exports", "places infected"), view)
    elif view == "regions":
        show.figure(figures.make_up(result.regions), view)
    tables = [view, _BESIDE[view]] if view in _BESIDE else [view]
    for name in tables:
        table = getattr(result, name)
        if len(table):
            show.table(table, f"transmission-{name}")
    show.notes(result.summary)
    if view == "edges":
        player.play_on(day, "until")
