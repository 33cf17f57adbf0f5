"""However little is loaded, each page shows a result or a sentence, and never a fault."""

from urllib.parse import parse_qsl

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

import outbreakgraph as og
from outbreakgraph.ui.navigation import PAGES
from tests.support import ODD_DATA, load_odd_data

SCRIPT = """
from outbreakgraph.ui import address, navigation, show
navigation.chosen_page()
with show.problems():
    navigation.PAGES[{menu!r}][{path!r}].draw()
"""
BELOW_THE_ANSWER = {
    "comovement?view=Network": "Co-movement network,",
    "arrivals?mode=backtest": "Calibration of the default",
    "place?journeys=connections": "By last hub",
}


@pytest.mark.parametrize("name", ODD_DATA)
def test_every_page(graph, write, monkeypatch, name):
    monkeypatch.setenv("OUTBREAKGRAPH_HOME", str(graph.home))
    st.cache_resource.clear()
    load_odd_data(graph, write, name)
    for menu, pages in PAGES.items():
        for path in pages:
            shown = AppTest.from_string(
                SCRIPT.format(menu=menu, path=path), default_timeout=120
            ).run()
            faults = [error.value for error in shown.error if "Something went wrong" in error.value]
            assert (path, faults, list(shown.exception)) == (path, [], [])


def test_too_little_to_answer_from_is_said_and_is_no_error(graph, write, monkeypatch):
    monkeypatch.setenv("OUTBREAKGRAPH_HOME", str(graph.home))
    st.cache_resource.clear()
    cases = write("cases.csv", "place,date,total_cases\nItaly,2026-03-01,500")
    og.load(graph, [cases, write("air.csv", "origin,destination,passengers\nFCO,MAD,100")])
    (menu,) = (menu for menu, pages in PAGES.items() if "transmission" in pages)
    shown = AppTest.from_string(SCRIPT.format(menu=menu, path="transmission"), default_timeout=120)
    shown.run()
    assert not shown.error
    assert "No country was reached" in shown.info[0].value


def test_an_outbreak_after_a_networks_last_period_is_shown_on_that_period(
    graph, write, monkeypatch
):
    monkeypatch.setenv("OUTBREAKGRAPH_HOME", str(graph.home))
    st.cache_resource.clear()
    og.load(graph, write("cases.csv", "place,date,total_cases\nItaly,2026-03-01,500"))
    routes = write("air.csv", "origin,destination,passengers,month\nFCO,MAD,31000,2026-01")
    og.load(graph, routes, per="month")
    shown = AppTest.from_string(
        SCRIPT.format(menu="Where to?", path="map"), default_timeout=120
    ).run()
    assert not shown.error and not shown.exception
    assert shown.dataframe[0].value.iloc[0].astype(str).str.contains("Spain").any()


@pytest.mark.parametrize(
    ("address", "text"),
    [
        ("communities", "The network falls into"),
        ("comovement?view=Network", "The preparedness score"),
        ("arrivals?date=2021-01-20", "a first case was likeliest in"),
        ("arrivals?mode=backtest", "It expected"),
        ("curve", "is forecast to report about"),
        ("transmission", "is the likeliest source for"),
        ("size?exported=3&passengers=3301&population=19000000", "about 1,700 cases"),
        (
            "validation?end=2021-01-20&start=2021-01-18&run=2021-01-18_2021-01-20",
            "At 15 days ahead",
        ),
        ("place?journeys=connections", "among countries"),
    ],
)
def test_the_page_of_each_other_method_gives_its_answer(waves, monkeypatch, address, text):
    monkeypatch.setenv("OUTBREAKGRAPH_HOME", str(waves.home))
    st.cache_resource.clear()
    path, _, view = address.partition("?")
    (menu,) = (menu for menu, pages in PAGES.items() if path in pages)
    shown = AppTest.from_string(SCRIPT.format(menu=menu, path=path), default_timeout=120)
    shown.query_params = dict(parse_qsl(view))
    shown.run()
    assert not shown.error and not shown.exception
    assert text in shown.get("html")[0].proto.body
    drawn = [chart.proto.spec for chart in shown.get("plotly_chart")]
    assert BELOW_THE_ANSWER.get(address, "") in " ".join(
        [*drawn, *(tab.label for tab in shown.tabs)]
    )
