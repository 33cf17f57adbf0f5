"""The outbreak's true size, from the cases found abroad."""

from contextlib import suppress
from typing import Any

import streamlit as st

import outbreakgraph as og
from outbreakgraph.system.phrases import roughly
from outbreakgraph.ui import address, controls, dates, session, show

_NUMBERS = {
    "exported": "Cases found abroad",
    "passengers": "International passengers a day",
    "population": "People in the catchment",
    "reported": "Cases reported there",
    "days": "Days to detection (10)",
}


def page() -> None:
    graph = session.graph()
    settings: dict[str, Any] = {}
    if session.names("outbreak") and session.names("network"):
        with st.container(horizontal=True):
            data = session.choose_data()
            usual = data.last if data.is_live else data.first
            settings = data.names | {
                "date": dates.choose_between("Day", "found", data.first, data.last, usual)
            }
            places = controls.place_choices(
                og.airports(graph, network=data.network), with_airports=True
            )
            cases = og.cases(graph, date=settings["date"], **data.reports)
            largest = controls.first_country(cases)
            settings["origin"] = address.choice("Origin", "source", places, largest, width=300)
    with st.container(horizontal=True):
        for name, label in _NUMBERS.items():
            hint = "From the graph" if settings and name != "days" else ""
            typed = address.control(
                st.text_input, label, name, address.get(name) or "", placeholder=hint
            )
            if typed.strip():
                settings[name] = _number(label, typed)
    if "origin" not in settings and not {"exported", "passengers", "population"} <= set(settings):
        show.finding("Give the first three numbers to estimate how large the outbreak really is.")
        return
    result = og.size(graph, **settings)
    row = result.iloc[0]
    estimate, low, high = (roughly(row[column]) for column in ("estimate", "low", "high"))
    sentence = f"There are about {estimate} cases (95%: {low} to {high})"
    if not row["estimate"]:
        sentence = (
            f"With no case found abroad, all that follows is a bound: under about {high} cases"
        )
    elif "under_reporting" in row:
        sentence += f", {roughly(row['under_reporting'])} for each one reported"
    show.finding(f"{sentence}.", result)
    show.table(result, "size")
    show.notes(result)


def _number(label: str, typed: str) -> float:
    with suppress(ValueError):
        return float(typed.replace(" ", ""))
    raise og.InputError(f"{label}: write a plain number, such as 19000000.")
