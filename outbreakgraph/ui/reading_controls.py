"""The controls that correct how an upload is read: each column's role, the rows, sheets and country.

They stand above the preview, but are made from it. So what they hold is kept in the session, under
keys that name the upload, and is read from there before they are drawn.
"""

import re
from collections import Counter
from typing import Any

import streamlit as st

from outbreakgraph.ui import show

_AS_READ = ""
_SHARED_ROLES = ("ignore", "stratum")  # several columns may have these
_MOST_ALIKE = 6
_MOST_COLUMNS = 24


def chosen(upload: str) -> dict[str, Any]:
    """The arguments of `preview` and `load` that the controls give."""
    state = st.session_state
    return {
        "column": [f"{role}={column}" for column, role in _given_roles(upload).items()],
        "where": {
            column: values
            for column in state.get(f"filters-{upload}", [])
            if (values := state.get(f"where-{upload}-{column}"))
        },
        "sheet": state.get(f"sheets-{upload}", []),
        "country": state.get(f"country-{upload}", "").strip() or None,
    }


def draw(upload: str, readings: list[dict[str, Any]], choices: dict[str, Any]) -> None:
    """`choices` is from `reading_choices`. A refusal with no reading leaves the last one shown."""
    roles: dict[str, str] = {}
    for reading in readings:
        for column, role in reading["roles"].items():
            roles.setdefault(column, role)
    if roles:
        st.session_state[f"read-{upload}"] = roles
    roles = st.session_state.get(f"read-{upload}", dict.fromkeys(choices["values"], "unused"))
    _rows_sheets_and_country(upload, list(roles), choices)
    if roles:
        st.caption("What each column is")
        _columns(upload, roles, choices["roles"])


def _label(column: str) -> str:
    """Screen readers speak a label's escapes, so a plain name such as `new_cases` gets none."""
    is_plain = re.fullmatch(r"[^\W_]+([ _/][^\W_]+)*", column)
    return column if is_plain else show.literal(column)


def _given_roles(upload: str) -> dict[str, str]:
    return st.session_state.setdefault(f"roles-{upload}", {})


def _rows_sheets_and_country(upload: str, columns: list[str], choices: dict[str, Any]) -> None:
    with st.container(horizontal=True):
        if len(choices["sheets"]) > 1:
            st.multiselect(
                "Sheets", choices["sheets"], key=f"sheets-{upload}", placeholder="All", width=260
            )
        st.text_input(
            "Country",
            key=f"country-{upload}",
            placeholder="As the file says",
            help="The country in which the table's provinces and districts lie.",
            width=165,
        )
        filtered = st.multiselect(
            "Keep rows by",
            list(dict.fromkeys([*columns, *st.session_state.get(f"filters-{upload}", [])])),
            key=f"filters-{upload}",
            placeholder="All rows",
            width=260,
        )
        for column in filtered:
            st.multiselect(
                f"Rows where {_label(column)} is",
                choices["values"].get(column, []),
                key=f"where-{upload}-{column}",
                placeholder="Choose or type a value",
                accept_new_options=True,
                width=260,
            )


def _columns(upload: str, roles: dict[str, str], meanings: dict[str, str]) -> None:
    given = _given_roles(upload)
    shown = _first_of_each_role(roles) | set(given)
    others = [column for column in roles if column not in shown]
    with st.container(horizontal=True):
        for column in roles:
            if column in shown:
                _drop_down(upload, column, roles[column], meanings)
        if others:
            another = st.selectbox(
                f"Another column, of {len(others):,}", others, index=None, width=250
            )
            if another is not None:
                _drop_down(upload, another, roles[another], meanings)


def _first_of_each_role(roles: dict[str, str]) -> set[str]:
    """All of a narrow table's columns. A wide one may have a thousand days."""
    if len(roles) <= _MOST_COLUMNS:
        return set(roles)
    seen: Counter[str] = Counter()
    first = set()
    for column, role in roles.items():
        seen[role] += 1
        if seen[role] <= _MOST_ALIKE:
            first.add(column)
    return first


def _drop_down(upload: str, column: str, read_as: str, meanings: dict[str, str]) -> None:
    """Its first option is no correction. Its key changes with the reading, so that it follows it."""
    given = _given_roles(upload).get(column, _AS_READ)
    as_read = "As the file says" if given else f"Read as {read_as.replace('_', ' ')}"
    if read_as == "unused" and not given:
        as_read = "Unused"
    labels = {_AS_READ: as_read} | meanings
    key = f"role-{upload}-{column}-{read_as}-{given}"
    st.selectbox(
        _label(column),
        list(labels),
        index=list(labels).index(given),
        format_func=labels.__getitem__,
        key=key,
        on_change=_give_role,
        args=(upload, column, key),
        width=250,
    )


def _give_role(upload: str, column: str, key: str) -> None:
    given, role = _given_roles(upload), st.session_state[key]
    given.pop(column, None)
    if role not in _SHARED_ROLES:
        for rival in [other for other, its_role in given.items() if its_role == role]:
            del given[rival]
    if role != _AS_READ:
        given[column] = role
