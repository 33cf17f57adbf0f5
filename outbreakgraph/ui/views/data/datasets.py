"""What is loaded, and the way to load more."""

import pandas as pd
import streamlit as st

import outbreakgraph as og
from outbreakgraph.system import access
from outbreakgraph.system.phrases import counted
from outbreakgraph.ui import address, origin_form, session, show, upload
from outbreakgraph.ui.views.data import history
from outbreakgraph.ui.wording import for_page


def page() -> None:
    graph = session.graph()
    loaded = og.datasets(graph)
    outbreaks = loaded[loaded["kind"] == "outbreak"]
    networks = loaded[loaded["kind"] == "network"]
    if access.is_read_only():
        _only_what_is_loaded(loaded)
        return
    if outbreaks.empty:
        _first_question()
    elif networks.empty:
        show.finding("The cases are loaded. An air network is still needed.")
    if outbreaks.empty or networks.empty:
        _guide(has_cases=len(outbreaks) > 0, has_network=len(networks) > 0)
    else:
        show.finding(
            f"{counted(len(outbreaks), 'outbreak')} and {counted(len(networks), 'air network')} are "
            f"loaded; the latest report is of {outbreaks['last'].dropna().max()}."
        )
    summary = st.session_state.pop("loaded", None)
    if summary is not None:
        _report(summary, is_ready=len(outbreaks) > 0 and len(networks) > 0)
    upload.section()
    with st.expander("Or type a few weeks' counts"):
        origin_form.grid()
    if len(loaded):
        st.subheader("What is loaded", anchor=False)
        if not loaded["finished"].all():
            st.warning("A load is unfinished, so results may rest on partial data. Repeat it.")
        show.table(loaded, "datasets", height="content")
        if len(outbreaks):
            with st.expander("Each outbreak's disease"), show.problems():
                _set_disease(loaded.attrs["diseases"])
        with st.expander("What each file left out"):
            show.warnings(loaded)
            show.remarks(loaded)
    history.section()
    sources = og.sources(graph)
    if len(sources):
        st.subheader("Scheduled sources", anchor=False)
        for row in sources[sources["status"] == "failed"].itertuples():
            st.error(show.literal(for_page(f"{row.source} failed at {row.checked}. {row.message}")))
        show.table(
            sources.assign(message=sources["message"].fillna("").map(for_page)),
            "sources",
            height="content",
        )


def _only_what_is_loaded(loaded: pd.DataFrame) -> None:
    show.finding("This copy is read-only, so nothing can be loaded here.")
    show.table(loaded, "datasets", height="content")
    history.section()


def _first_question() -> None:
    show.finding("Heard of an outbreak? See where it may be flown to in the next two weeks.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        origin = origin_form.choose_origin()["origin"]
        if st.button("Forecast", type="primary") and origin:
            address.put("start_from", "headline")
            address.go("imports")
    origin_form.pick_on_map()


def _set_disease(diseases: dict[str, str | None]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        outbreak = st.selectbox(
            "Of the outbreak",
            list(diseases),
            format_func=lambda name: f"{name} ({diseases[name] or 'not known'})",
            width=300,
        )
        disease = upload.choose_disease("outbreak")
        if st.button("Set the disease", disabled=not disease):
            upload.done(og.load(session.graph(), outbreak=outbreak, disease=disease))


def _guide(*, has_cases: bool, has_network: bool) -> None:
    st.subheader("With a table", anchor=False)
    st.write("Two things make a first result: a table of cases, and an air network.")
    cases, network, demo = st.columns(3)
    with cases.container(border=True, height="stretch"):
        st.markdown("**1. Your cases**")
        if has_cases:
            st.success("Loaded.")
        else:
            st.write("Upload a table below. A few rows are enough:")
            st.code(
                "place,date,total_cases\nItaly,2026-03-01,12\nItaly,2026-03-08,85", language=None
            )
    with network.container(border=True, height="stretch"):
        st.markdown("**2. An air network**")
        if has_network:
            st.success("Loaded.")
        else:
            st.write("Use the world's routes and seats, or upload your own passenger numbers.")
            if st.button("Get the default network"):
                with show.problems():
                    upload.done(og.load(session.graph(), default_network=True))
    with demo.container(border=True, height="stretch"):
        st.markdown("**Or look around first**")
        st.write("Load COVID-19 on those routes. Without a connection, a simulation stands in.")
        if st.button("Load the demo"):
            with show.problems():
                upload.done(og.demo(session.graph()))


def _report(summary: pd.DataFrame, *, is_ready: bool) -> None:
    added, changed, left_out = summary[["added", "changed", "left_out"]].sum()
    st.success(
        f"Loaded: {counted(added, 'row')} added, {changed:,} changed and {left_out:,} left out."
    )
    show.warnings(summary)
    if is_ready:
        address.link("imports", "**See the next two weeks**")
        address.link("map", "**See the risk map**")
