"""Which outbreak or network a file goes into. Nothing is ever mixed into another silently."""

from pathlib import PurePath

import pandas as pd

from outbreakgraph.errors import InputError
from outbreakgraph.graph import reads
from outbreakgraph.graph.transactions import View
from outbreakgraph.loaders.layout import Tidy
from outbreakgraph.studies.arguments import defaults_as_one
from outbreakgraph.system.phrases import listed, quoted

_LONGEST_NAME = 100


def choose_name(
    view: View, kind: str, tables: list[Tidy], given: str | None
) -> tuple[str, list[str]]:
    """The name for tables of one publisher, and notes on what the user may not expect of it."""
    loaded = reads.outbreaks(view) if kind == "outbreak" else reads.networks(view)
    first = tables[0]
    if given is not None:
        check_name(given)
        return given, mixing_warning(given, first, loaded)

    earlier_names = _earlier_names(view, kind, first)
    name = _default_name(kind, first, defaults_as_one(loaded), earlier_names)
    check_name(name)
    notes = mixing_warning(name, first, loaded)
    if name in loaded.index and not earlier_names and not notes:
        notes.append(f"Added to {name}, the {kind} already loaded. --{kind} NAME starts another.")
    if name not in loaded.index and not first.default_name:
        notes.append(named_after_file(kind, name))
    return name, notes


def name_of_overlay(view: View, tidy: Tidy, over: str) -> tuple[str, list[str]]:
    """Where a file that is laid over a network went before, or else a new one named after it."""
    earlier_names = [name for name in _earlier_names(view, "network", tidy) if name != over]
    if len(earlier_names) == 1:
        return earlier_names[0], []
    name = file_stem(tidy) or "network"
    if earlier_names or name in reads.networks(view).index:
        raise InputError(f"Say with --network what {tidy.source} over {over} is to be called.")
    check_name(name)
    return name, [named_after_file("network", name)]


def check_reports(view: View, name: str, tables: list[Tidy]) -> None:
    """Counts of a guessed measure must not overwrite another file's."""
    loads = reads.loads(view)
    sources = set(loads.loc[(loads["kind"] == "outbreak") & (loads["name"] == name), "source"])
    for tidy in tables:
        others = (sources | {other.source for other in tables}) - {tidy.source}
        if tidy.measure_is_assumed and others and tidy.source not in sources:
            raise InputError(
                f"{tidy.source}: its name does not say whether it counts cases, deaths or "
                f"recoveries, and it could overwrite others in {name}. Say which with --kind."
            )


def check_legs(view: View, name: str, tables: list[Tidy]) -> None:
    """Daily routes and dated flights in one network would count the same aircraft twice."""
    networks = reads.networks(view)
    is_dated = {tidy.kind == "flights" for tidy in tables}
    if name in networks.index:
        is_dated.add(bool(networks.at[name, "dated"]))
    if is_dated == {True, False}:
        raise InputError(
            f"{tables[-1].source}: the network {name} cannot hold both daily routes and dated "
            "flights. Load them under different names with --network."
        )


def outbreak_of_index_cases(
    view: View, tables: list[Tidy], given: str | None, beside: list[str]
) -> str:
    """They overwrite no counts, so they join the outbreak loaded with them, or the only one."""
    known = beside or reads.outbreaks(view).index.tolist()
    if given is None and len(known) == 1:
        return str(known[0])
    name, _ = choose_name(view, "outbreak", tables, given)
    return name


def _earlier_names(view: View, kind: str, tidy: Tidy) -> list[str]:
    """Where a file of this name and publisher has gone before."""
    loads = reads.loads(view)
    same_file = (loads["source"] == tidy.source) & (loads["publisher"] == tidy.publisher)
    return list(loads.loc[same_file & (loads["kind"] == kind), "name"].unique())


def _default_name(kind: str, tidy: Tidy, loaded: pd.DataFrame, earlier_names: list[str]) -> str:
    """Where a file goes if the user does not say.

    That is where it went before; else into the only one loaded, if that came from the same
    publisher; else under the publisher's usual name, or the file's own.
    """
    if len(earlier_names) == 1:
        return earlier_names[0]
    if len(loaded) == 1 and tidy.publisher in loaded["publishers"].iloc[0]:
        return str(loaded.index[0])
    if not earlier_names and (tidy.default_name or len(loaded) <= 1):
        return tidy.default_name or file_stem(tidy) or kind
    raise InputError(
        f"Several {kind}s are loaded. Say where {tidy.source} goes with --{kind}: "
        f"{listed(loaded.index, most=30, last='or')}, or a new name."
    )


def file_stem(tidy: Tidy) -> str:
    return PurePath(tidy.source).name.split(".")[0][:_LONGEST_NAME]


def named_after_file(kind: str, name: str) -> str:
    return f"The {kind} is called {name}, after its file. --{kind} NAME chooses another name."


def check_name(name: str) -> None:
    if not name.strip() or len(name) > _LONGEST_NAME or not name.isprintable():
        raise InputError(
            f"{quoted(name)} cannot be a name. Use 1 to {_LONGEST_NAME} printable characters."
        )


def mixing_warning(name: str, tidy: Tidy, loaded: pd.DataFrame) -> list[str]:
    """A warning if the table joins data from other publishers only; else nothing."""
    if name not in loaded.index:
        return []
    publishers = loaded.at[name, "publishers"]
    if tidy.publisher in publishers:
        return []
    return [f"Warning: {name} also holds data from {listed(publishers)}; the newer load wins."]
