"""An outbreak without a table: one place and a number, or a few weeks' counts typed into a grid."""

import datetime as dt
import tempfile
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

import outbreakgraph as og
from outbreakgraph.figures.imports import origin_map
from outbreakgraph.ui import address, controls, dates, session, show, upload

_USUAL_CASES = 100
_GRID_WEEKS = 4
_DOUBLING = {"": "Not known", "inf": "Level"} | {
    str(days): f"Doubling in {days} days" for days in (3, 5, 7, 10, 14, 21, 30)
}


def choose_outbreak_or_origin() -> dict[str, Any] | None:
    """The arguments that say which outbreak is meant. None while a headline has no place yet."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        start = "headline"
        if session.names("outbreak"):
            starts = {"outbreak": "An outbreak", "headline": "A headline"}
            start = address.choice("Start from", "start_from", starts, width=150)
        if start == "outbreak":
            data = session.choose_data()
            return (
                data.names
                | {"date": dates.choose_day(data)}
                | controls.choose_disease(data.disease)
            )
        view = choose_origin() | {"network": session.choose_network()}
    if view["origin"]:
        return view
    show.finding("Type the place that has the cases, or click a town.")
    pick_on_map()
    return None


def choose_origin() -> dict[str, Any]:
    """The arguments of `imports` for a headline. Until a place is named, `origin` is None."""
    place = address.control(
        st.text_input,
        "Where are the cases?",
        "origin_place",
        address.get("origin_place") or "",
        placeholder="A town, province or country",
        width=250,
    ).strip()
    typed = address.get("cases") or ""
    usual = int(typed[:9]) if typed.isdecimal() else _USUAL_CASES
    cases = address.control(
        st.number_input, "Cases in the past week", "cases", usual, min_value=0, width=170
    )
    disease = controls.choose_disease(None)
    doubling = address.choice("Growth", "doubling", _DOUBLING, width=190)
    return disease | {
        "origin": {place: cases} if place else None,
        "doubling": float(doubling) if doubling else None,
    }


def pick_on_map() -> None:
    """A click puts the town's name in the form."""
    clicks = st.session_state.get("origin-clicks", 0)
    clicked = show.figure(
        _map(), f"origin-map-{clicks}", on_select="rerun", selection_mode="points"
    )
    for point in clicked.selection.points:
        named = point["customdata"]
        address.put("origin_place", named[0] if isinstance(named, list) else named["0"])
        st.session_state["origin-clicks"] = clicks + 1  # a new map, with nothing selected
        st.rerun()


def grid() -> None:
    """Rows can be typed, or pasted from a spreadsheet."""
    sunday = dt.date.today() - dt.timedelta(days=dt.date.today().isoweekday() % 7)
    weeks = [str(sunday - dt.timedelta(weeks=back)) for back in reversed(range(_GRID_WEEKS))]
    blank = pd.DataFrame({"place": "", "week_ending": weeks, "new_cases": ""})
    headings = {
        "place": "Country or province",
        "week_ending": "Week ending",
        "new_cases": "New cases",
    }
    rows = st.data_editor(
        blank, num_rows="dynamic", column_config=headings, hide_index=True, key="grid"
    )
    st.caption("An empty place is the one above it. Rows with no cases are left out.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input("Name of the outbreak", width=220).strip()
        disease = upload.choose_disease("grid")
        is_asked = st.button("Save as an outbreak", disabled=not name)
    if is_asked:
        with show.problems():
            _save(rows, name, disease)


def _save(rows: pd.DataFrame, name: str, disease: str | None) -> None:
    rows = rows.fillna("").map(str.strip)
    rows["place"] = rows["place"].mask(rows["place"] == "").ffill()
    rows = rows[rows["new_cases"] != ""]
    if rows.empty:
        raise og.InputError("Type a place, and its new cases in at least one week.")
    with tempfile.TemporaryDirectory(prefix="outbreakgraph-") as folder:
        path = Path(folder, "typed.csv")
        rows.to_csv(path, index=False)
        upload.done(og.load(session.graph(), path, outbreak=name, disease=disease))


@st.cache_resource
def _map() -> Any:
    return origin_map()
