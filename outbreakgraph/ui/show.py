"""How sentences, tables, figures, progress and errors appear. A user's text always stays text."""

import html
import logging
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

import outbreakgraph as og
from outbreakgraph.errors import NoAnswerError
from outbreakgraph.figures.page import CONFIG
from outbreakgraph.system import export
from outbreakgraph.system.phrases import amount, percent
from outbreakgraph.system.progress import Advance, Estimate
from outbreakgraph.ui import phone
from outbreakgraph.ui.wording import for_page, warning_for_page

_STYLES = """<style>
[data-testid="stMainBlockContainer"] { padding: 4.4rem 2rem 3rem; }
[data-stale="true"] { opacity: 1 !important; }
.question { font-size: 0.95rem !important; font-weight: 400 !important; opacity: 0.75; margin: 0; padding: 0; }
.finding { font-size: 1.3rem; line-height: 1.35; font-weight: 600; margin: 0; }
h3 { font-size: 1.15rem !important; }
.st-key-lead { gap: 0.2rem; }
.st-key-working { position: fixed; right: 1.5rem; bottom: 1rem; width: auto !important; z-index: 99; }
[data-testid="stLayoutWrapper"]:has(> .st-key-working) { position: absolute; }
[data-testid="stAlertContainer"] { padding: 0.5rem 0.9rem; }
.notes { font-size: 0.87rem; opacity: 0.78; margin: 0; padding-left: 1.1rem; }
@media (max-width: 640px) {
  [data-testid="stMainBlockContainer"] { padding: 4rem 0.8rem 3rem; }
  .finding { font-size: 1.1rem; }
}
</style>"""
_HEADINGS = {
    "id": "Code",
    "prs": "PRS",
    "srs": "SRS",
    "prs_share": "PRS share",
    "srs_share": "SRS share",
    "r_hat": "R-hat",
    "auc": "AUC",
    "sd": "SD",
    "ess": "ESS",
    "baseline": "Before",
    "chance": "Chance of at least one",
    "baseline_day": "With no measures",
    "source_name": "From",
    "about": "Expected",
    "relative_wis": "Relative WIS",
    "relative_wis_log": "Relative WIS on logs",
    "lost_share": "Passengers lost",
    "removed_share": "Risk removed",
    "direct_share": "On direct flights alone",
}
_STYLED_CELLS = 40_000
_WARNING = "Warning: "


def styles() -> None:
    st.html(_STYLES)


def literal(text: object) -> str:
    """Text that Markdown will leave as it is, with no links, icons or formulas made from it."""
    # An invisible word joiner breaks up addresses, :icons: and arrows; then punctuation is escaped.
    inert = re.sub(r"(:(?=[/\w])|@|(?i:www)|[-<](?=[->]))", "\\1\u2060", str(text))
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", inert)


@contextmanager
def page(question: str) -> Iterator[None]:
    """The question, room for its answer above all controls, and a sign of work until the page is done."""
    with st.container(key="lead"):
        st.html(f'<h1 class="question">{html.escape(question)}</h1>')
        st.session_state["answer"] = st.container()
    working, body = st.container(key="working"), st.container()
    with working, st.spinner("Working", show_time=True), body:
        yield


def finding(sentence: str, result: pd.DataFrame | None = None) -> None:
    """The page's answer, at its top. The result's warnings stand here, above the figures."""
    with st.session_state.get("answer") or st.container():
        outcome(sentence)
    if result is not None:
        warnings(result)


def outcome(sentence: str, result: pd.DataFrame | None = None) -> None:
    """The same for one step of a page, in its place."""
    st.html(f'<p class="finding">{html.escape(sentence)}</p>')
    if result is not None:
        warnings(result)


def warnings(result: pd.DataFrame) -> None:
    for note in result.attrs["notes"]:
        if note.startswith(_WARNING):
            st.warning(literal(warning_for_page(note)))


def notes(result: pd.DataFrame, how_to_read: str = "", *, but: str = "") -> None:
    """Units, assumptions and the limits of the data, folded away. `but` has been said already."""
    if how_to_read:
        st.caption(literal(how_to_read))
    if lines := [line for line in _remarks(result) if line not in but]:
        with st.expander("Data, method and assumptions"):
            _listed(lines)


def remarks(result: pd.DataFrame) -> None:
    """The same in sight, where they are what the reader came for."""
    if lines := _remarks(result):
        _listed(lines)


def _remarks(result: pd.DataFrame) -> list[str]:
    return [note for note in result.attrs["notes"] if not note.startswith(_WARNING)]


def _listed(lines: list[str]) -> None:
    items = "".join(f"<li>{html.escape(for_page(line))}</li>" for line in lines)
    st.html(f'<ul class="notes">{items}</ul>')


def figure(made: go.Figure, key: str, **settings: Any) -> Any:
    config = CONFIG | {"topojsonURL": "app/static/", "scrollZoom": False}
    made.update_layout(template="streamlit")
    if "Mobi" in st.context.headers.get("User-Agent", ""):
        phone.fit(made)
    return st.plotly_chart(made, key=key, config=config, **settings)


def table(
    result: pd.DataFrame,
    name: str,
    columns: Sequence[str] | None = None,
    *,
    plain: bool = False,
    **settings: Any,
) -> None:
    """Some columns on the page, and all of them in the download. `plain` leaves names and numbers be."""
    shown = result[[column for column in columns or result if column in result]]
    layout = {} if plain else {column: _layout(shown[column]) for column in shown}
    mixed = [column for column in shown if shown[column].dtype == object]
    shown = shown.astype(dict.fromkeys(mixed, "str"))
    shown.attrs = {}  # they would travel to the browser as JSON, which has no NaN
    if not plain and shown.size <= _STYLED_CELLS:
        formats = {column: _number_format(column) for column in shown.select_dtypes("number")}
        shown = shown.style.format(formats, na_rep="")
    st.dataframe(shown, hide_index=True, column_config=layout, placeholder="", **settings)
    st.download_button(
        "Download CSV",
        data=lambda: export.to_csv(result).encode("utf-8-sig"),
        file_name=f"{name}.csv",
        mime="text/csv",
        key=f"download-{name}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )


def _layout(values: pd.Series) -> Any:
    """A column's heading, and its format if it holds dates."""
    column = str(values.name)
    heading = _HEADINGS.get(column, column.replace("_", " ").capitalize())
    if values.dtype.kind == "M":
        return st.column_config.DateColumn(heading, format="YYYY-MM-DD")
    return {"label": heading}


def _number_format(column: str) -> Any:
    is_share = column.endswith(("share", "coverage", "probability")) or column == "growth"
    return percent if is_share else amount


def searchable(result: pd.DataFrame, name: str, columns: Sequence[str], **settings: Any) -> None:
    words = st.text_input(
        "Search",
        key=f"search-{name}",
        placeholder="Search by name or code",
        label_visibility="collapsed",
    ).strip()
    text = result["id"] + " " + result["name"]
    table(result[text.str.contains(words, case=False, regex=False)], name, columns, **settings)


@contextmanager
def problems() -> Iterator[None]:
    """Errors are sentences, never tracebacks."""
    try:
        yield
    except NoAnswerError as reason:
        st.info(literal(for_page(reason)))
    except og.OutbreakGraphError as error:
        st.error(literal(for_page(error)))
    except Exception as error:
        logging.getLogger("outbreakgraph").exception("A page failed")
        st.error(
            f"Something went wrong here ({type(error).__name__}). The server's log has the details."
        )


@contextmanager
def progress_bar(label: str, total: float | None) -> Iterator[Advance]:
    if total is None:
        with st.spinner(literal(label), show_time=True):
            yield lambda _: None
        return
    bar = st.progress(0.0, literal(label))
    estimate = Estimate(total)

    def advance(more: float) -> None:
        estimate.advance(more)
        bar.progress(estimate.share, literal(f"{label}: {estimate}"))

    try:
        yield advance
    finally:
        bar.empty()
