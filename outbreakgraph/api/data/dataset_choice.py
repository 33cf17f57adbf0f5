"""Which outbreak or network a file goes into. Nothing is ever mixed into another silently."""

from pathlib import PurePath

from outbreakgraph.errors import InputError
from outbreakgraph.graph import reads
from outbreakgraph.graph.transactions import View
from outbreakgraph.loaders.layout import Tidy
from outbreakgraph.system.phrases import listed, quoted

_LONGEST_NAME = 100


def destination(
    view: View, kind: str, tables: list[Tidy], given: str | None
) -> tuple[str, list[str]]:
    """The name for tables of one publisher, and notes if it was not the user who chose it.

    With none given, a file goes where it went before; else into the only one loaded, if that came
    from the same publisher; else under the publisher's usual name, or the file's own.
    """
    loaded = reads.outbreaks(view) if kind == "outbreak" else reads.networks(view)
    first = tables[0]
    name = given
    if name is None:
        loads = reads.loads(view)
        before = loads[(loads["kind"] == kind) & (loads["source"] == first.source)]
        before = before.loc[before["publisher"] == first.publisher, "name"].unique()
        usual = first.default_name or PurePath(first.source).name.split(".")[0] or kind
        if len(before) == 1:
            name = before[0]
        elif len(loaded) == 1 and first.publisher in loaded["publishers"].iloc[0]:
            name = loaded.index[0]
        elif len(before) == 0 and (first.default_name or len(loaded) <= 1):
            name = usual[:_LONGEST_NAME]
        else:
            raise InputError(
                f"Several {kind}s are loaded. Say where {first.source} goes with --{kind}: "
                f"{listed(loaded.index, 30, 'or')}, or a new name."
            )
    if not name.strip() or len(name) > _LONGEST_NAME or not name.isprintable():
        raise InputError(
            f"{quoted(name)} cannot be a name. Use 1 to {_LONGEST_NAME} printable characters."
        )
    notes = []
    if name in loaded.index:
        others = loaded.at[name, "publishers"]
        if first.publisher not in others:
            notes.append(
                f"Warning: {name} also holds data from {listed(others)}; the newer load wins."
            )
        elif given is None and len(before) == 0:
            notes.append(
                f"Added to {name}, the {kind} already loaded. --{kind} NAME starts another."
            )
    elif given is None and not first.default_name:
        notes.append(
            f"The {kind} is called {name}, after its file. --{kind} NAME chooses another name."
        )
    return name, notes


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
    dated = {tidy.kind == "flights" for tidy in tables}
    if len(dated | ({bool(networks.at[name, "dated"])} if name in networks.index else set())) > 1:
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
    return destination(view, "outbreak", tables, given)[0]
