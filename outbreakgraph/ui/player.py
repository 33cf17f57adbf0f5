"""Playing a page through the days, like a film."""

import datetime as dt
import time

import streamlit as st

from outbreakgraph.ui import address
from outbreakgraph.ui.dates import ONE_DAY
from outbreakgraph.ui.session import Data

_FRAME_SECONDS = 0.6


def controls(data: Data, day: dt.date, key: str = "date") -> None:
    """A slider through the days, with buttons to step and to play."""
    if data.first == data.last:
        return
    playing = st.session_state.get("playing", False) and day < data.last
    st.session_state["playing"] = playing

    def toggle() -> None:
        st.session_state["playing"] = not playing
        if day == data.last:
            address.put(key, data.first)

    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        label, icon = ("Pause", "pause") if playing else ("Play", "play_arrow")
        st.button(label, key="play", icon=f":material/{icon}:", on_click=toggle)
        for label, other in (("Day before", day - ONE_DAY), ("Day after", day + ONE_DAY)):
            is_outside = not data.first <= other <= data.last
            st.button(label, on_click=address.put, args=(key, other), disabled=is_outside)
        bounds = {"min_value": data.first, "max_value": data.last}
        address.control(
            st.slider,
            "Days",
            key,
            day,
            **bounds,
            format="D MMM YYYY",
            label_visibility="collapsed",
        )


def play_on(day: dt.date, key: str = "date") -> None:
    """At the end of a page: if it is playing, move to the next day."""
    if st.session_state.get("playing"):
        time.sleep(_FRAME_SECONDS)
        st.empty()  # Streamlit notices a click on Pause only when something is drawn
        address.put(key, day + ONE_DAY)
        st.rerun()
