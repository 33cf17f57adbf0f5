"""A scenario beside its baseline."""

from typing import Any

import pandas as pd
import streamlit as st

import outbreakgraph as og
from outbreakgraph.figures import charts
from outbreakgraph.system.phrases import amount
from outbreakgraph.ui import address, controls, dates, scenario_builder, session, show


def page() -> None:
    graph = session.graph()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        data = session.choose_data()
        view: dict[str, Any] = data.names | {
            "date": dates.choose_day(data),
            "flights": controls.choose_flights(),
        }
        airports = og.airports(graph, network=data.network)
        places = {"world": "The world"} | controls.place_choices(airports, with_airports=True)
        place = address.choice("Effect on", "to", places, width=220)
        indicator = address.choice("Compare", "indicator", controls.INDICATORS, width=160)
        model = controls.choose_model(data)
    left, right = st.columns([1, 2], gap="large")
    with left:
        scenario = scenario_builder.build(airports, view, with_connections=model["connections"])
    view |= model | {"scenario": scenario}
    with right, st.spinner("Computing the scenario"):
        if place == "world":
            result = effect = og.risk(graph, **view)
        else:
            effect = og.risk(graph, to=place, by=place.partition(":")[0], **view)
            result = og.risk(graph, to=place, by="source", **view)
        _summary(effect, "the world" if place == "world" else places[place], scenario)
        if indicator == "risk":
            show.figure(charts.ranking(result, most=7), "comparison")
        else:
            with st.spinner("Computing centrality"):
                result = og.centrality(
                    graph, measure=indicator, by="country", **controls.for_centrality(view)
                )
            show.figure(charts.ranking(result, "score", "score", most=7), "comparison")
        columns = [
            "rank",
            "name",
            "baseline",
            "risk",
            "score",
            "change",
            "rank_change",
            "passengers_lost",
            "leak",
        ]
        show.searchable(result, "what-if", columns, height=280)
    how_to_read = "A positive change of rank is a move down the list."
    if not model["connections"]:
        how_to_read += " On direct flights alone, passengers who lose a flight take no other."
    show.notes(result, how_to_read)


def _summary(effect: pd.DataFrame, name: str, scenario: og.Scenario) -> None:
    before, after, lost, left = effect[["baseline", "risk", "passengers_lost", "passengers"]].sum()
    change = (after - before) / before if before else None
    if scenario == og.Scenario(name=scenario.name):
        sentence = "Add a measure to see what it would change."
    elif after == before:
        sentence = f"These measures leave imported risk to {name} as it was on this day."
    elif change is None:
        sentence = (
            f"With these measures, imported risk to {name} goes from none to {amount(after)}."
        )
    else:
        verb = "cut" if change < 0 else "raise"
        sentence = f"These measures {verb} imported risk to {name} by {abs(change):.1%}."
    show.finding(sentence, effect)
    first, second, third = st.columns(3)
    first.metric("Before: infectious passengers a day", amount(before))
    second.metric(
        "After", amount(after), delta=f"{change:+.1%}" if change else None, delta_color="off"
    )
    usual = lost + left
    share = f"{-lost / usual:+.1%}" if lost and usual else None
    third.metric("Passengers lost a day", f"{lost:,.0f}", delta=share, delta_color="off")
