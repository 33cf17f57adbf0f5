"""What `outbreakgraph ui` serves: the app, behind its gate."""

import gc
from pathlib import Path

import streamlit as st
from starlette.middleware import Middleware

# Imported before the server listens, so that the first visitor does not wait for it at a blank page.
from outbreakgraph.ui import navigation  # noqa: F401
from outbreakgraph.ui.gate import Gate

gc.freeze()  # Streamlit collects after every redraw, and would go through all the libraries each time
app = st.App(Path(__file__).with_name("app.py"), middleware=[Middleware(Gate)])
