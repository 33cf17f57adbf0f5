"""What every analysis page starts from: the connection, the outbreak and network, and kept results."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

import pandas as pd
import streamlit as st

import outbreakgraph as og
from outbreakgraph.system import access
from outbreakgraph.ui import address

T = TypeVar("T")

_RECENT_DAYS = 60


@dataclass(frozen=True)
class Data:
    """The outbreak and network chosen, and the days that both cover."""

    outbreak: str
    network: str
    first: dt.date
    last: dt.date
    revision: str | None
    as_of: str | None = None
    disease: str | None = None
    """The name of the outbreak's own, if it is known."""

    @property
    def reports(self) -> dict[str, Any]:
        """The arguments that choose the cases. `names` adds the network."""
        return {"outbreak": self.outbreak, "as_of": self.as_of}

    @property
    def names(self) -> dict[str, Any]:
        return self.reports | {"network": self.network or None}

    @property
    def is_live(self) -> bool:
        return (dt.date.today() - self.last).days <= _RECENT_DAYS


@st.cache_resource(show_spinner="Starting the database")
def graph() -> og.Graph:
    return og.connect()


def names(kind: str) -> list[str]:
    loaded = og.datasets(graph())
    return loaded.loc[loaded["kind"] == kind, "name"].tolist()


def choose_data(*, with_network: bool = True, needs_cases: bool = True) -> Data:
    """Ends the page with a way forward, if there is nothing to analyse yet."""
    loaded = og.datasets(graph())
    outbreak = _choose_dataset(loaded, "outbreak", "Outbreak", prefer_simulated=False)
    network = ""
    if with_network:
        # Real data are never paired with a simulation unless the user asks for it.
        is_simulated = outbreak == "simulated"
        network = _choose_dataset(loaded, "network", "Air network", prefer_simulated=is_simulated)

    reported_days = _span(loaded, "outbreak", outbreak)
    as_of = _choose_edition(loaded.attrs["editions"][outbreak])
    if as_of and reported_days:
        first_day, last_day = og.cases(graph(), outbreak=outbreak, as_of=as_of).attrs["reported"]
        reported_days = dt.date.fromisoformat(first_day), dt.date.fromisoformat(last_day)
    # Routes answer for any day, by their nearest period. Dated flights do not.
    is_dated = network in loaded.attrs["dated_networks"]
    flown_days = _span(loaded, "network", network) if is_dated else None
    if reported_days is None:
        if needs_cases:
            raise og.InputError(
                f"The outbreak {outbreak} has no case counts. Load a table of them."
            )
        first = last = dt.date.today()
    else:
        first, last = reported_days
        if flown_days is not None:
            first_flown, last_flown = flown_days
            first, last = max(first, first_flown), min(last, last_flown)
    if first > last:
        raise og.InputError(
            f"The flights of {network} and the reports of {outbreak} have no day in common."
        )
    return Data(
        outbreak=outbreak,
        network=network,
        first=first,
        last=last,
        revision=loaded.attrs["revision"],
        as_of=as_of,
        disease=loaded.attrs["diseases"][outbreak],
    )


def kept(analysis: Callable[..., T], data: Data, **arguments: Any) -> T:
    """A slow result, until its arguments or the data change. Streamlit's cache would replay its
    progress bar, so it is kept in the session."""
    key = f"kept-{analysis.__name__}-{'backtest' in arguments}"
    return remembered(key, (data, arguments), lambda: analysis(graph(), **arguments))


def kept_for(analysis: Callable[..., T], purpose: str, **arguments: Any) -> T:
    """The same where there may be no outbreak, or a page needs two results of one analysis."""
    inputs = (og.datasets(graph()).attrs["revision"], arguments)
    return remembered(
        f"kept-{analysis.__name__}-{purpose}", inputs, lambda: analysis(graph(), **arguments)
    )


def choose_network() -> str | None:
    """None while there is none, so that the default one is loaded."""
    loaded = og.datasets(graph())
    if not (loaded["kind"] == "network").any() and not access.is_read_only():
        return None
    return _choose_dataset(loaded, "network", "Air network", prefer_simulated=False)


def remembered(key: str, inputs: object, work: Callable[[], T]) -> T:
    """The result of `work`, which is done again only when `inputs` differ from last time's."""
    last_inputs, result = st.session_state.get(key, (None, None))
    if last_inputs != inputs:
        result = work()
        st.session_state[key] = inputs, result
    return result


def _choose_dataset(loaded: pd.DataFrame, kind: str, label: str, *, prefer_simulated: bool) -> str:
    choices = loaded.loc[loaded["kind"] == kind, "name"].tolist()
    if not choices:
        st.info(f"No {label.lower()} is loaded yet.")
        address.link("data", "Go to the Data page to add one")
        st.stop()
    first = preferred(choices, simulated=prefer_simulated)
    return address.choice(label, kind, choices, first, width=170)


def preferred(choices: list[str], *, simulated: bool = False) -> str | None:
    """The dataset that a page opens with."""
    suitable = [name for name in choices if (name == "simulated") == simulated]
    if "world" in suitable and "openflights" in suitable:
        suitable.remove("openflights")
    return suitable[0] if suitable else None


def _choose_edition(days: list[str]) -> str | None:
    """A past day whose reports to use, if the outbreak has been published more than once."""
    if len(days) < 2:
        return None
    choices = {"": "Latest"} | {day: day for day in reversed(days[:-1])}
    return address.choice("Reports as of", "as_of", choices, width=140) or None


def _span(loaded: pd.DataFrame, kind: str, name: str) -> tuple[dt.date, dt.date] | None:
    """A dataset's first and last day, if it has dates."""
    row = loaded[(loaded["kind"] == kind) & (loaded["name"] == name)].iloc[0]
    if pd.isna(row["first"]):
        return None
    return dt.date.fromisoformat(row["first"]), dt.date.fromisoformat(row["last"])
