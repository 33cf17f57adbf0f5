"""Each place's cases in the coming weeks, and the record of the model."""

from typing import Any

import streamlit as st

import outbreakgraph as og
from outbreakgraph.figures import forecasts
from outbreakgraph.ui import address, session, show

_SHOWN_DAYS = 42
_OPENS_AFTER = 84 * session.ONE_DAY  # by then there are older outbreaks to learn from


def page() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        data = session.choose_data(with_network=False)
        weeks = int(address.choice("Weeks ahead", "weeks", ["1", "2", "3", "4"], "2", width=110))
        settings: dict[str, Any] = {"outbreak": data.outbreak, "weeks": weeks}
        if session.choose_backtest():
            start, end = session.choose_span(data, usual_days=120)
            result = session.kept(og.curve, data, backtest=True, start=start, end=end, **settings)
        else:
            usual = data.last if data.is_live else min(data.first + _OPENS_AFTER, data.last)
            day = session.choose_between("Day", "origin", data.first, data.last, usual)
            result = session.kept(og.curve, data, date=day, **settings)
            names = dict(result.dropna(subset="total_cases")[["id", "name"]].to_numpy())
            chosen = address.choice(
                "Place", "curve", {"largest": "The six largest"} | names, width=220
            )
    if "method" in result:
        show.finding(
            " ".join(note for note in result.attrs["notes"] if note.startswith("At ")), result
        )
        show.figure(forecasts.backtest(result), "backtest")
        show.table(result, "curve-backtest")
    elif not names:
        show.finding(
            "No place can be forecast yet: that takes an older outbreak that grew like it.", result
        )
        show.table(result, "curve")
    else:
        ids = None if chosen == "largest" else [chosen]
        row = result[result["id"] == (ids or list(names))[0]].dropna(subset="total_cases").iloc[-1]
        interval = f" (95%: {row['low']:,.0f} to {row['high']:,.0f})" if row["low"] >= 0 else ""
        show.finding(
            f"{row['name']} is forecast to go from {row['no_growth']:,.0f} cases to {row['total_cases']:,.0f}"
            f"{interval} by {session.in_words(row['date'])}.",
            result,
        )
        start, end = (
            max(day - _SHOWN_DAYS * session.ONE_DAY, data.first),
            min(day + 7 * weeks * session.ONE_DAY, data.last),
        )
        cases = session.reported(data, start, end)
        show.figure(forecasts.curves(result, cases, ids), "curves")
        show.searchable(result, "curve", list(result))
    show.notes(result)
