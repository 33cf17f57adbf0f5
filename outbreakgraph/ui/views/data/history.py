"""The Data page's list of loads, its undo, and a place's revisions."""

import pandas as pd
import streamlit as st

import outbreakgraph as og
from outbreakgraph.system import access
from outbreakgraph.system.phrases import counted, listed
from outbreakgraph.ui import session, show
from outbreakgraph.ui.wording import for_page

_LOAD_COLUMNS = [
    "load",
    "loaded",
    "name",
    "kind",
    "added",
    "changed",
    "unchanged",
    "as_of",
    "files",
]
_ROWS_IN_SIGHT = 8


def section() -> None:
    if taken_back := st.session_state.pop("undone", None):
        st.success(show.literal(for_page(taken_back)))
    loads = og.history(session.graph())
    if loads.empty:
        return
    st.subheader("History", anchor=False)
    show.table(loads, "history", _LOAD_COLUMNS, height=_height(loads))
    show.remarks(loads)
    last = loads[loads["load"] == loads["load"].max()]
    if not access.is_read_only():
        _undo(last)
    outbreaks = session.names("outbreak")
    if outbreaks:
        with st.expander("How a place's figures were revised"), show.problems():
            _revisions(outbreaks)


def _undo(last: pd.DataFrame) -> None:
    """It asks first, and takes back only the load that it asked about."""
    number, can_undo = int(last["load"].iloc[0]), bool(last["can_undo"].all())
    why_not = None if can_undo else "What that load replaced is not kept."
    if st.button("Undo the last load", disabled=not can_undo, help=why_not):
        st.session_state["undoing"] = number
    if st.session_state.get("undoing") != number:
        return
    added, changed = last[["added", "changed"]].sum()
    files = listed(last["files"].unique(), 3)
    st.warning(
        show.literal(
            f"Take back the load of {files}, which added {counted(added, 'row')} and changed {changed:,}?"
        )
    )
    with st.container(horizontal=True):
        is_agreed, is_refused = st.button("Take it back", type="primary"), st.button("Keep it")
    if is_agreed or is_refused:
        del st.session_state["undoing"]
        if is_agreed:
            notes = og.undo(session.graph(), load=number).attrs["notes"]
            st.session_state["undone"] = " ".join([f"Took back the load of {files}.", *notes])
        st.rerun()


def _revisions(outbreaks: list[str]) -> None:
    with st.container(horizontal=True):
        outbreak = st.selectbox("In the outbreak", outbreaks, width=220)
        place = st.text_input("Revisions of", placeholder="A country or province", width=260)
    if place.strip():
        revisions = og.history(session.graph(), place=place.strip(), outbreak=outbreak)
        if len(revisions):
            show.table(revisions, "revisions", height=_height(revisions))
        show.remarks(revisions)


def _height(rows: pd.DataFrame) -> int | str:
    return "content" if len(rows) <= _ROWS_IN_SIGHT else 320
