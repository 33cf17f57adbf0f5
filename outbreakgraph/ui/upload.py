"""Upload files, see how they were read, then confirm."""

import datetime as dt
import re
import tempfile
from pathlib import Path
from typing import Any, NoReturn

import pandas as pd
import streamlit as st

import outbreakgraph as og
from outbreakgraph.system.phrases import counted
from outbreakgraph.ui import address, controls, reading_controls, session, show

_UNCLEAR: dict[str, tuple[str, dict[str, str]]] = {
    "counts": ("Counts", {"total": "Running totals", "new": "New cases"}),
    "date_order": ("Date order", {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"}),
    "decimal": ("Decimal mark", {".": "Point", ",": "Comma"}),
    "per": (
        "Figures per",
        {per: per.capitalize() for per in ("day", "week", "month", "quarter", "year", "period")},
    ),
    "kind": (
        "Kind",
        {
            kind: kind
            for kind in ("cases", "deaths", "recovered", "line-list", "populations", "stringency")
        },
    ),
    "encoding": (
        "Encoding",
        {
            "cp1252": "Western",
            "cp1250": "Central European",
            "cp1251": "Cyrillic",
            "cp1253": "Greek",
            "cp1254": "Turkish",
            "cp1256": "Arabic",
            "gb18030": "Chinese",
            "cp932": "Japanese",
            "cp949": "Korean",
        },
    ),
}
_DATASET_OF = {
    "cases": "outbreak",
    "index-cases": "outbreak",
    "routes": "network",
    "flights": "network",
}
_SHOWN_ROWS = 2000
_LONGEST_NAME = 60


def section() -> None:
    st.subheader("Add files", anchor=False)
    files = st.file_uploader(
        "Cases, passengers, populations or a publisher's file: CSV, xlsx, JSON, Parquet, gzip or zip",
        accept_multiple_files=True,
        key=f"upload-{st.session_state.get('uploads', 0)}",
    )
    if not files:
        return
    options = _options()
    with show.problems(), tempfile.TemporaryDirectory(prefix="outbreakgraph-") as folder:
        paths = [_saved(file, Path(folder, str(number))) for number, file in enumerate(files)]
        upload = "-".join(file.file_id for file in files)
        options |= reading_controls.chosen(upload)
        read = session.remembered("previewed", (upload, options), lambda: _preview(paths, options))
        choices = session.remembered("choices", upload, lambda: og.reading_choices(paths))
        if isinstance(read, og.InputError):
            reading_controls.draw(upload, getattr(read, "readings", []), choices)
            raise read
        reading_controls.draw(upload, read.attrs["readings"], choices)
        show.outcome(
            f"Read as {counted(len(read), 'row')} of {read.attrs['kind']}. Nothing is stored yet.",
            read,
        )
        show.table(read.head(_SHOWN_ROWS), "as-read", height=220)
        if len(read) > _SHOWN_ROWS:
            st.caption(f"The first {_SHOWN_ROWS:,} rows are shown.")
        show.remarks(read)
        with st.container(horizontal=True, vertical_alignment="bottom"):
            kind = _DATASET_OF.get(read.attrs["kind"])
            names = _choose_dataset(kind, paths[0], read.attrs["into"]) if kind else {}
            if read.attrs["kind"] == "routes":
                names["over"] = _choose_base()
            elif read.attrs["kind"] == "cases":
                names["disease"] = choose_disease("upload")
            is_confirmed = st.button("Load", type="primary")
        _load(paths, options | names, upload, is_asked=is_confirmed)


def _load(paths: list[Path], arguments: dict[str, Any], upload: str, *, is_asked: bool) -> None:
    """A large change stops the load, and waits for a second button."""
    this_load = (upload, arguments)
    doubted, said = st.session_state.get("large-change", (None, ""))

    def hold_back(sentence: str) -> NoReturn:
        st.session_state["large-change"] = this_load, sentence
        st.rerun()

    if doubted == this_load:
        st.warning(show.literal(f"{said} Nothing is stored yet. Is it the right file?"))
        if st.button("Load it anyway"):
            done(og.load(session.graph(), paths, confirm=lambda _: True, **arguments))
    elif is_asked:
        done(og.load(session.graph(), paths, confirm=hold_back, **arguments))


def _preview(paths: list[Path], options: dict[str, Any]) -> pd.DataFrame | og.InputError:
    """A refusal is a result too, since the controls that correct it are made from it."""
    try:
        return og.preview(paths, graph=session.graph(), **options)
    except og.InputError as error:
        return error


def done(summary: pd.DataFrame) -> NoReturn:
    """Clear the uploader, turn the other pages to what was loaded, and show the summary."""
    st.session_state["loaded"] = summary
    st.session_state["uploads"] = st.session_state.get("uploads", 0) + 1
    for kind, name in summary[["kind", "name"]].to_numpy():
        if kind in ("outbreak", "network"):
            address.put(kind, name)
            address.put("date", "")
    st.rerun()


def _options() -> dict[str, Any]:
    options: dict[str, Any] = {}
    with st.container(horizontal=True):
        for name, (label, choices) in _UNCLEAR.items():
            options[name] = st.selectbox(
                label,
                list(choices),
                index=None,
                format_func=choices.__getitem__,
                placeholder="As the file says",
                width=165,
            )
        options["date"] = st.date_input(
            "Day",
            value=None,
            min_value=dt.date(1950, 1, 1),
            format="YYYY-MM-DD",
            help="The day of all the rows, if the file has no column of dates.",
            width=165,
        )
        options["as_of"] = st.date_input(
            "Published on",
            value=None,
            min_value=dt.date(1950, 1, 1),
            max_value="today",
            format="YYYY-MM-DD",
            help="The day on which these cases were published, if it was not today.",
            width=165,
        )
        aliases = st.text_input("Aliases", placeholder="Itlay=ITA; Wuhan=Hubei")
    return options | {"alias": [alias for alias in aliases.split(";") if alias.strip()]}


def _saved(file: Any, folder: Path) -> Path:
    """The name is kept, since it can hold a date or say what is counted, but it cannot be a path."""
    folder.mkdir()
    harmless = re.sub(r"[^\w. ()-]", "_", file.name)[-_LONGEST_NAME:].lstrip(".")
    path = folder / (harmless or "upload")
    path.write_bytes(file.getbuffer())
    return path


def choose_disease(key: str) -> str | None:
    names = controls.disease_names()
    return st.selectbox(
        "Its disease",
        list(names),
        index=None,
        format_func=names.__getitem__,
        placeholder="As its name says",
        key=f"disease-of-{key}",
        width=200,
    )


def _choose_base() -> str | None:
    return st.selectbox(
        "Over the network",
        session.names("network"),
        index=None,
        placeholder="None",
        help="Its routes are carried over wherever your file has no figure for a pair of airports.",
        width=220,
    )


def _choose_dataset(kind: str, path: Path, into: dict[str, str]) -> dict[str, Any]:
    """It starts on the one whose series the file continues, or else on a new one."""
    new_name = path.name.split(".")[0] or kind
    first = into.get(kind, new_name) if kind == "outbreak" else new_name
    choices = list(dict.fromkeys([first, new_name, *session.names(kind)]))
    explained = "Choose one that is loaded to add to it, or type a new name."
    return {
        kind: st.selectbox(
            f"Into the {kind}", choices, accept_new_options=True, help=explained, width=300
        )
    }
