"""However little is loaded, each page shows a result or a sentence, and never a fault."""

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
    navigation.PAGES[{menu!r}][{path!r}][1]()
"""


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


def test_an_outbreak_after_a_networks_last_period_is_shown_on_that_period(
    graph, write, monkeypatch
):
    monkeypatch.setenv("OUTBREAKGRAPH_HOME", str(graph.home))
    st.cache_resource.clear()
    og.load(graph, write("cases.csv", "place,date,total_cases\nItaly,2026-03-01,500"))
    routes = write("air.csv", "origin,destination,passengers,month\nFCO,MAD,31000,2026-01")
    og.load(graph, routes, per="month")
    shown = AppTest.from_string(SCRIPT.format(menu="", path="map"), default_timeout=120).run()
    assert not shown.error and not shown.exception
    assert shown.dataframe[0].value.iloc[0].astype(str).str.contains("Spain").any()
