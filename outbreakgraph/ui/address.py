"""The view, held in the address bar so that it can be shared, and kept from page to page."""

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NoReturn

import streamlit as st


def begin(pages: Mapping[str, Any]) -> None:
    st.session_state["pages"] = pages
    st.session_state.setdefault("view", st.query_params.to_dict())


def get(key: str) -> str | None:
    return st.session_state["view"].get(key)


def put(key: str, value: object) -> None:
    st.session_state["view"][key] = str(value)


def publish(key: str, value: object) -> None:
    """Show a value in the address bar. An empty one is left out."""
    if not str(value):
        st.query_params.pop(key, None)
    elif st.query_params.get(key) != str(value):
        st.query_params[key] = str(value)


def go(page: str) -> NoReturn:
    st.switch_page(st.session_state["pages"][page])


def link(page: str, label: str) -> None:
    st.page_link(st.session_state["pages"][page], label=label)


def control(widget: Callable[..., Any], label: str, key: str, current: Any, **settings: Any) -> Any:
    """A widget that shows `current`, and writes what the user chooses to the view."""
    name = f"{key}-{widget.__name__}"

    def keep() -> None:
        if st.session_state[name] is not None:
            put(key, st.session_state[name])

    st.session_state[name] = current
    widget(label, key=name, on_change=keep, **settings)
    publish(key, current)
    return current


def choice(
    label: str,
    key: str,
    options: Sequence[str] | Mapping[str, str],
    default: str | None = None,
    widget: Callable[..., Any] = st.selectbox,
    **settings: Any,
) -> str:
    """One of `options`, which may map each value to its label."""
    in_order_of_preference = (get(key), default, *options)
    current = next(value for value in in_order_of_preference if value in options)
    labels = options.__getitem__ if isinstance(options, Mapping) else str
    return control(
        widget, label, key, current, options=list(options), format_func=labels, **settings
    )


def day(key: str, first: dt.date, last: dt.date) -> dt.date | None:
    """The day under `key`, if there is one within these bounds."""
    try:
        found = dt.date.fromisoformat(get(key) or "")
    except ValueError:
        return None
    return found if first <= found <= last else None
