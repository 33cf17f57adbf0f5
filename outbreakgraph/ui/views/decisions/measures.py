"""Which measure helps most, and the briefing."""

import tempfile
from pathlib import Path
from typing import Any

import pandas as pd
import streamlit as st

import outbreakgraph as og
from outbreakgraph.figures import decisions
from outbreakgraph.ui import address, controls, dates, session, show

_BUDGETS = {str(share): f"{share:.0%}" for share in (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5)}
_SCREENING = {"": "By the disease"} | {
    str(share): f"{share:.0%}" for share in (0.1, 0.2, 0.4, 0.6, 0.8)
}
_QUARANTINE = {"": "By the disease"} | {str(days): f"{days} days" for days in (3, 5, 7, 10, 14, 21)}
_REBOOK = {str(share): f"{share:.0%}" for share in (0.0, 0.25, 0.5, 0.75, 1.0)}


def page() -> None:
    with st.container(horizontal=True):
        data = session.choose_data()
        view: dict[str, Any] = data.names | {"date": dates.choose_day(data)}
        place, name = controls.choose_place(view)
        view |= controls.choose_disease(data.disease)
        budget = float(address.choice("Passengers to spare", "budget", _BUDGETS, "0.1", width=140))
        screening = address.choice("Entry screening finds", "screening", _SCREENING, width=160)
        quarantine = address.choice("Quarantine", "quarantine", _QUARANTINE, width=160)
        rebook = float(address.choice("Who rebook", "rebook", _REBOOK, "0.5", width=100))
    view |= {"to": place, "budget": budget, "rebook": rebook}
    view |= {"screening": float(screening) if screening else None}
    view |= {"quarantine": float(quarantine) if quarantine else None}
    result = session.kept(og.optimise, data, **view)
    notes = [note for note in result.attrs["notes"] if not note.startswith("Warning")]
    closing, delay = notes[0], "" if result.empty else notes[1]
    alternatives = pd.DataFrame(result.attrs["alternatives"])
    show.finding(f"{_most_helpful(alternatives, name)} {closing}".strip(), result)
    left, right = st.columns([3, 2], gap="large")
    with left:
        show.figure(decisions.trade_off(result), "trade-off")
    with right:
        show.table(
            result, "closures", ["closure", "name", "risk_removed", "passengers_lost"], height=320
        )
        if rebook and len(result) > 1:
            st.caption(
                "A route that removes little itself may keep travellers from rebooking on it."
            )
        with st.container(horizontal=True):
            st.download_button(
                "Save as TOML", result.attrs["scenario"], "scenario.toml", on_click="ignore"
            )
            if st.button("Open in What-if"):
                address.put("scenario", result.attrs["scenario"])
                address.put("to", place)
                address.put("journeys", "connections")
                address.go("what-if")
            briefing_button(view)
    columns = ["measure", "lost_share", "removed_share", "days_gained", "direct_share"]
    show.table(alternatives, "alternatives", columns)
    show.notes(result, delay, but=closing + delay)


def _most_helpful(alternatives: pd.DataFrame, place: str) -> str:
    best = alternatives.loc[alternatives["removed_share"].idxmax()]
    if not best["removed_share"]:
        return ""
    return f"{best['measure']} would help {place} most, and remove {best['removed_share']:.0%} of its risk."


def briefing_button(view: dict[str, Any]) -> None:
    graph = session.graph()
    st.download_button(
        "Briefing",
        lambda: _briefing(graph, view),
        "briefing.html",
        on_click="ignore",
        type="primary",
    )


def _briefing(graph: og.Graph, view: dict[str, Any]) -> bytes:
    with tempfile.TemporaryDirectory(prefix="outbreakgraph-") as folder:
        return og.report(graph, output=Path(folder, "briefing.html"), **view).read_bytes()
