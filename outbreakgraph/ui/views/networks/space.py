"""The latent pandemic space: fit one, or reopen a saved one."""

import datetime as dt

import streamlit as st

import outbreakgraph as og
from outbreakgraph.figures import charts
from outbreakgraph.figures.networks import space as figures
from outbreakgraph.system import access
from outbreakgraph.system.phrases import counted
from outbreakgraph.ui import address, controls, dates, session, show

_VIEWS = {
    "positions": "The space",
    "distances": "Within regions",
    "regions": "Between regions",
    "radii": "Radii",
    "pairs": "Pairs",
    "parameters": "Convergence",
}


def page() -> None:
    saved = og.fits(session.graph())
    with st.expander("Fit a new space", expanded=saved.empty), show.problems():
        _new_fit()
    if saved.empty:
        show.finding("Places whose cases move together are drawn close, day by day.")
        st.write(
            "A quick fit of 160 countries over six months takes under a minute on two cores, "
            "and a full one a few minutes."
        )
        return
    labels = {
        row.id: f"{row.outbreak}, {row.start} to {row.end}: {row.places} places, {row.radii} radii, "
        f"{counted(row.chains, 'chain')} of {row.draws:,} ({row.id[:6]})"
        for row in saved.itertuples()
    }
    fit = address.choice("Saved fit", "fit", labels)
    result = _opened(fit)
    show.finding(_finding(result), result.parameters)
    _unsettled(result)
    view = address.choice(
        "View", "view", _VIEWS, widget=st.segmented_control, label_visibility="collapsed"
    )
    if view == "positions":
        show.figure(figures.animation(result.positions, result.radii), view)
    elif view == "distances":
        show.figure(figures.boxes(result.distances), view)
    elif view == "regions":
        show.figure(figures.between_regions(result.regions), view)
    elif view == "radii" and result.radii["rank"].nunique() > 1:
        show.figure(charts.ranking(result.radii, "radius", "radius", most=20), view)
    elif view == "radii":
        st.write("This fit holds the radii equal. To rank places by radius, fit with free radii.")
    elif view == "pairs":
        first = result.positions["date"].min().date()
        last = result.positions["date"].max().date()
        result = _opened(fit, dates.choose_between("Day", "date", first, last, last))
    tables = ["parameters", "chains", "check"] if view == "parameters" else [view]
    for name in tables:
        show.table(getattr(result, name), f"space-{name}")
    show.notes(result.parameters)


def _new_fit() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        data = session.choose_data(with_network=False)
        start, end = dates.choose_span(data, usual_days=180)
        settings = controls.choose_links()
        radii = address.choice("Radii", "radii", {"equal": "Equal", "free": "Free"}, width=95)
        length = address.choice("Length", "length", {"quick": "Quick", "full": "Full"}, width=95)
        is_asked = st.button("Fit", type="primary", disabled=access.is_read_only())
    if is_asked and not access.is_read_only():
        fitted = og.space(
            session.graph(),
            start=start,
            end=end,
            radii=radii,
            quick=length == "quick",
            **data.reports,
            **settings,
        )
        address.put("fit", fitted.parameters.attrs["fit"])
        st.rerun()


@st.cache_resource(show_spinner="Opening the fit", max_entries=3)
def _opened(fit: str, day: dt.date | None = None) -> og.Space:
    return og.space(session.graph(), fit=fit, date=day)


def _unsettled(result: og.Space) -> None:
    """Which places the chains disagree on, and on how many days."""
    rows = result.positions[result.positions["unsettled"]]
    if rows.empty:
        return
    places = rows.groupby("name", as_index=False)["date"].agg(days="size", first="min", last="max")
    share = len(rows) / len(result.positions)
    with st.expander(f"Unsettled: {share:.0%} of the positions, which are drawn hollow"):
        st.write("On these days the chains disagree on most of the place's distances.")
        show.table(places.sort_values("days", ascending=False), "unsettled", height=250)


def _finding(result: og.Space) -> str:
    world = result.distances[result.distances["region"] == "World"]
    median = world.groupby("date")["distance"].median()
    return (
        f"The most affected places were closest together on {dates.in_words(median.idxmin())}, "
        f"and furthest apart on {dates.in_words(median.idxmax())}."
    )
