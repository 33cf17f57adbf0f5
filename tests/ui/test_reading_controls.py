"""Correcting the reading of an upload on the Data page, in Chromium."""

from playwright.sync_api import expect

import outbreakgraph as og
from tests.ui.test_app import choose, settled


def test_a_refused_file_is_corrected_with_drop_downs_and_then_loads(graph, app, page, write):
    text = """leaves,lands,<b>heads</b>,guess
        FCO,MAD,3650,low
        FCO,MAD,7300,high"""
    page.goto(app)
    page.locator("input[type=file]").set_input_files(write("air.csv", text))
    expect(page.get_by_test_id("stAlertContentError")).to_be_visible()
    choose(page, "leaves", "Where passengers leave from")
    choose(page, "lands", "Where passengers fly to")
    choose(page, "heads.*", "Passengers of both directions")
    expect(page.get_by_text("<b>heads</b>", exact=True)).to_be_visible()
    expect(page.get_by_text('differ in "guess"')).to_be_visible()
    choose(page, "Figures per", "Year")
    choose(page, "Keep rows by", "guess")
    page.keyboard.press("Escape")
    choose(page, "Rows where guess is", "high")
    page.keyboard.press("Escape")
    expect(page.get_by_text("Read as 2 rows of routes")).to_be_visible()
    settled(page)
    page.get_by_role("button", name="Load", exact=True).click()
    expect(page.get_by_text("2 rows added")).to_be_visible()
    stored = og.query(graph, "MATCH ()-[r:ROUTE]->() RETURN r.passengers AS passengers")
    assert stored["passengers"].tolist() == [10, 10]
