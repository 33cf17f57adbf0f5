"""Did the indicators foretell the cases that followed?"""

import pandas as pd
import streamlit as st

import outbreakgraph as og
from outbreakgraph.figures.risk import validation_boxes
from outbreakgraph.ui import controls, dates, session, show


def page() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        data = session.choose_data()
        start, end = dates.choose_span(data, usual_days=70)
        is_wanted = controls.asked_to_run("Run the study", start, end)
    if not is_wanted:
        show.finding("Choose the days, and run the study.")
        st.write(
            "For each day, this ranks countries by imported risk, PageRank and eigenvector "
            "centrality, and compares each ranking with their cases 0, 15 and 30 days later. Two "
            "baselines that need no model stand beside them: inbound passengers, and today's cases."
        )
        return
    result = session.kept(og.validate, data, start=start, end=end, **data.names)
    verdicts = [note for note in result.attrs["notes"] if note.startswith("At ")]
    show.finding(" ".join(verdicts) or "The reports end too soon to look ahead.", result)
    show.figure(validation_boxes(result), "boxes")
    means, daily = st.tabs(["Means", "Each day"])
    with means:
        show.table(result, "validation", height="content")
    with daily:
        show.table(pd.DataFrame(result.attrs["daily"]), "validation-by-day")
    show.notes(
        result,
        but=" ".join(verdicts),
        how_to_read="A correlation of 1 is a perfect ranking, and 0 is no better than chance.",
    )
