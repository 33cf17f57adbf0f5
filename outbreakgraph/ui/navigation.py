"""The list of pages."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import streamlit as st

from outbreakgraph.ui import address, session, show
from outbreakgraph.ui.views.data import cypher, datasets
from outbreakgraph.ui.views.decisions import measures, simulation, size
from outbreakgraph.ui.views.forecasts import arrivals, curve
from outbreakgraph.ui.views.networks import comovement, space, transmission
from outbreakgraph.ui.views.risk import communities, imports, place, risk_map, validation, what_if

STATIC = Path(__file__).with_name("static")


class Page(NamedTuple):
    title: str
    question: str
    draw: Callable[[], None]


# By menu, in the order in which an analyst asks, and then by address.
PAGES = {
    "Where to?": {
        "imports": Page(
            "Next two weeks", "How many infected travellers, and to where?", imports.page
        ),
        "map": Page("Risk map", "Where is it being flown to?", risk_map.page),
        "arrivals": Page("First cases", "Who reports a first case next?", arrivals.page),
    },
    "From where?": {
        "place": Page("Place", "Where does one place's risk come from?", place.page),
        "transmission": Page("Index cases", "Who infected whom?", transmission.page),
    },
    "What helps?": {
        "measures": Page("Best measures", "Which measure helps most?", measures.page),
        "what-if": Page("What-if", "What would these measures change?", what_if.page),
        "simulation": Page(
            "Play it forward",
            "When will it get there, and what does a measure buy?",
            simulation.page,
        ),
    },
    "How large?": {
        "curve": Page("Case curves", "How many cases in the coming weeks?", curve.page),
        "size": Page("True size", "How large is it really?", size.page),
    },
    "Patterns": {
        "communities": Page("Communities", "Which airports belong together?", communities.page),
        "comovement": Page("Co-movement", "Do places' epidemics move together?", comovement.page),
        "space": Page("Latent space", "Which places are close, and when?", space.page),
        "validation": Page(
            "Validation",
            "Did the countries most at risk go on to report the most cases?",
            validation.page,
        ),
    },
    "Data": {
        "data": Page("Files and history", "What is loaded?", datasets.page),
        "cypher": Page("Cypher", "Ask the graph anything", cypher.page),
    },
}
_BY_ADDRESS = {path: page for menu in PAGES.values() for path, page in menu.items()}


def chosen_page() -> Any:
    st.logo(str(STATIC / "name.svg"), size="large")
    pages = {
        path: st.Page(page.draw, title=page.title, url_path=path)
        for path, page in _BY_ADDRESS.items()
    }
    address.begin(pages)
    menus = {name: [pages[path] for path in menu] for name, menu in PAGES.items()}
    menus["Data"].append(st.Page(_front_door, default=True, visibility="hidden"))
    return st.navigation(menus, position="top")


def run(page: Any) -> None:
    if not page.url_path:
        page.run()
        return
    with show.page(_BY_ADDRESS[page.url_path].question):
        page.run()


def _front_door() -> None:
    """A link with a view but no page is one to the risk map, which once stood here."""
    if not session.names("outbreak"):
        address.go("data")
    address.go("map" if st.query_params else "imports")
