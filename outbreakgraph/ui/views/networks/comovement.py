"""Which places' cases move together, and the risk scores that follow."""

from typing import Any

import streamlit as st

import outbreakgraph as og
from outbreakgraph.figures.networks import comovement as figures
from outbreakgraph.ui import address, session, show

_VIEWS = ["Series", "Contributions", "Regions", "Network", "Sensitivity", "Warnings"]
_LEVELS = ["0.02", "0.05", "0.1", "0.2"]


def page() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        data = session.choose_data(with_network=False)
        start, end = session.choose_span(data, usual_days=180)
        settings: dict[str, Any] = session.choose_links() | {"outbreak": data.outbreak}
        level = float(address.choice("Warn above", "level", _LEVELS, "0.05", width=100))
        form = address.choice(
            "Scores", "form", {"links": "By links", "weighted": "Weighted"}, width=120
        )
    settings |= {"weighted": form == "weighted"}
    result = session.kept(
        og.comovement, data, start=start, end=end, level=level, null_graphs=1000, **settings
    )
    show.finding(_finding(result, level), result.series)
    view = address.choice(
        "View", "view", _VIEWS, widget=st.segmented_control, label_visibility="collapsed"
    )
    if view == "Network":
        first, last = (day.date() for day in result.series["date"].iloc[[0, -1]])
        busiest = result.series.loc[result.series["edges"].idxmax(), "date"].date()
        day = session.choose_between("Day", "day", first, last, busiest)
        day = result.series["date"][result.series["date"].dt.date <= day].iloc[-1].date()
        of_day = og.comovement(session.graph(), start=day, end=day, null_graphs=0, **settings)
        figure, table = figures.network_map(of_day.vertices, of_day.links), of_day.links
    else:
        table = getattr(result, view.lower())
        draw = {
            "Contributions": figures.heat_maps,
            "Regions": figures.regional_shares,
            "Sensitivity": figures.sensitivity,
        }
        figure = draw[view](table) if view in draw else figures.series(result.series, level)
    if view != "Warnings":
        show.figure(figure, view)
    show.table(table, f"comovement-{view.lower()}")
    show.notes(result.series)


def _finding(result: og.Comovement, level: float) -> str:
    series = result.series
    if not series["prs"].max() > 0:
        return "No two places with known populations moved together on these days."
    peak = series.loc[series["prs"].idxmax()]
    highest = f"peaked at {peak['prs']:.2f} on {session.in_words(peak['date'])}"
    if result.warnings.empty:
        return f"The preparedness score stayed below {level:g}, and {highest}."
    first = session.in_words(result.warnings["date"].iloc[0])
    return f"The preparedness score was first above {level:g} on {first}, and {highest}."
