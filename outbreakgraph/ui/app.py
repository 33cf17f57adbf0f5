"""The script that Streamlit runs at every interaction."""

import streamlit as st

from outbreakgraph.system import progress
from outbreakgraph.ui import login, navigation, show

st.set_page_config(
    page_title="outbreakgraph",
    page_icon=str(navigation.STATIC / "icon.svg"),
    layout="wide",
    initial_sidebar_state=230,
)
show.styles()
page = navigation.chosen_page()  # first, so that a shared address survives the login
if login.admitted():
    with show.problems(), progress.shown_by(show.progress_bar):
        navigation.run(page)
