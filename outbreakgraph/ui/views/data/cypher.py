"""Read-only Cypher, with the saved queries and the schema at hand."""

import json
from typing import Any

import streamlit as st

import outbreakgraph as og
from outbreakgraph.figures.query import query_graph
from outbreakgraph.system.phrases import counted
from outbreakgraph.ui import address, session, show

_SCHEMA = """\
(:Country:Place {id, name, population})
  -[:IN]->(:Region)
(:Province:Place)-[:IN]->(:Place)
(:County:Place)-[:IN]->(:Place)
(:Airport {id, iata, icao, name, city,
  latitude, longitude})-[:IN]->(:Place)

(:Outbreak {name})-[:COVERS]->(:Place)
(:Report {outbreak, date, total_cases,
  total_deaths, total_recovered})
  -[:FOR]->(:Place)

(:Network {name})-[:SERVES]->(:Airport)
(:Airport)-[:ROUTE {network, airline,
  seats, passengers, minutes, first,
  last, carried_from}]->(:Airport)
(:Airport)-[:FLIGHT {date, ...}]->()

(:Place)-[:INFECTED {outbreak, date}]->()
(:Place)-[:COMOVES {outbreak, date}]->()
(:Score {outbreak, date, measure, score,
  rank, community})-[:OF]->()
(:Stringency {date, value})
  -[:IN_FORCE]->(:Place)
(:Load {source, sha256, at, rows})"""


def page() -> None:
    saved = og.saved_queries().set_index("name")
    left, right = st.columns([7, 3], gap="large")
    with right:
        st.subheader("Schema", anchor=False)
        st.code(_SCHEMA, "cypher")
    with left:
        names = {}
        with st.container(horizontal=True):
            for kind in ("outbreak", "network"):
                if loaded := session.names(kind):
                    first = session.preferred(loaded)
                    names[kind] = address.choice(kind.capitalize(), kind, loaded, first, width=170)
            st.selectbox(
                "Saved queries",
                list(saved.index),
                index=None,
                format_func=lambda name: saved.at[name, "question"],
                key="saved",
                placeholder="Start from a question",
                on_change=lambda: address.put(
                    "cypher", saved["cypher"].get(st.session_state["saved"], "")
                ),
            )
        _editor()
        for key in ("cypher", "param"):
            address.publish(key, address.get(key) or "")
        if address.get("cypher"):
            with show.problems():
                _run(str(address.get("cypher")), address.get("param") or "{}", names)
        else:
            st.caption("Queries only read: anything that would write is refused before it runs.")


def _editor() -> None:
    with st.form("editor", border=False):
        cypher = st.text_area(
            "Query",
            address.get("cypher") or "",
            height=210,
            placeholder="MATCH (a:Airport) RETURN a LIMIT 5",
        )
        explained = "$outbreak and $network are the ones above; $date is the last reported day."
        parameters = st.text_input(
            "Parameters, as JSON",
            address.get("param") or "",
            placeholder='{"date": "2020-02-22"}',
            help=show.literal(explained),
        )
        if st.form_submit_button("Run", type="primary"):
            address.put("cypher", cypher)
            address.put("param", parameters)
            st.rerun()


def _run(cypher: str, parameters: str, names: dict[str, Any]) -> None:
    try:
        given = dict(json.loads(parameters))
    except (ValueError, TypeError):
        raise og.InputError('Write the parameters like {"country": "ESP", "top": 5}.') from None
    with st.spinner("Running the query"):
        result = og.query(session.graph(), cypher, param=given, **names)
    show.outcome(counted(len(result), "row"), result)
    if result.attrs["graph"]["nodes"]:
        show.figure(query_graph(result), "graph")
    show.table(result, "query", plain=True)
    show.notes(result)
