"""The outbreak played forward, with and without measures."""

from typing import Any

import streamlit as st

import outbreakgraph as og
from outbreakgraph.figures import simulation
from outbreakgraph.ui import address, origin_form, scenario_builder, session, show

_COLUMNS = [
    "name",
    "probability",
    "arrival_day",
    "low",
    "high",
    "main_source",
    "baseline_day",
    "days_gained",
    "gained_low",
    "gained_high",
]


def page() -> None:
    view = origin_form.choose_outbreak_or_origin()
    if view is None:
        return
    left, right = st.columns([1, 3], gap="large")
    with left:
        question = view | _choose_runs() | {"scenario": _choose_scenario(view)}
    with right:
        # It takes up to a minute, so a change of a control does not start it.
        if st.button("Simulate", type="primary"):
            st.session_state["simulated"] = question
        if st.session_state.get("simulated") != question:
            show.finding("Add any measures, and press Simulate.")
            st.caption("The first simulation on a machine takes half a minute longer, to compile.")
            return
        _show(session.kept_for(og.simulate, "page", **question))


def _choose_runs() -> dict[str, Any]:
    with st.container(horizontal=True):
        days = address.choice("Days", "sim_days", ["30", "60", "90", "120", "180"], "90", width=90)
        runs = address.choice("Runs", "runs", ["100", "500", "2000"], width=100)
    reproduction = st.number_input(
        "Reproduction number", 0.0, 30.0, None, 0.1, placeholder="By the growth, or the disease"
    )
    return {"days": int(days), "runs": int(runs), "reproduction": reproduction}


def _choose_scenario(view: dict[str, Any]) -> og.Scenario | None:
    if not session.names("network"):
        return None
    airports = og.airports(session.graph(), network=view["network"])
    scenario = scenario_builder.build_for_simulation(airports)
    has_measures = scenario.close or scenario.occupancy or scenario.screening
    return scenario if has_measures or scenario.transmission_cut else None


def _show(played: og.Simulation) -> None:
    arrivals, finding = played.arrivals, played.arrivals.attrs["finding"]
    show.finding(finding, arrivals)
    show.figure(simulation.spread_map(played.spread).update_layout(title_text=""), "spread")
    left, right = st.columns(2)
    with left:
        show.figure(simulation.arrival_days(arrivals).update_layout(title_text=""), "days")
    with right:
        names = dict(zip(played.weekly["id"], played.weekly["name"], strict=True))
        place = address.choice("Infections in", "infections_in", names)
        weekly = simulation.weekly_infections(played.weekly, place)
        show.figure(weekly.update_layout(title_text=""), "weekly")
    show.searchable(arrivals, "simulation", _COLUMNS, height=320)
    if place in set(played.sources["id"]):
        st.caption(show.literal(f"Where the first infection in {names[place]} comes from"))
        sources = played.sources[played.sources["id"] == place]
        show.table(sources, "first-sources", ["source_name", "share", "baseline_share"])
    show.notes(arrivals, but=finding)
