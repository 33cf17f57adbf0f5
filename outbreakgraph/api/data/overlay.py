"""Laying a user's routes over another network: what is refused, and what the load then says."""

from outbreakgraph.errors import InputError
from outbreakgraph.graph import reads
from outbreakgraph.graph.transactions import View
from outbreakgraph.graph.write_routes import OverlayChanges
from outbreakgraph.loaders.layout import LEG_KINDS, Tidy
from outbreakgraph.system.phrases import counted, listed, quoted


def check_base(view: View, over: str, tables: list[Tidy], network: str | None) -> None:
    networks = reads.networks(view)
    if over not in networks.index:
        remedy = f"Choose {listed(networks.index, most=30, last='or')}."
        if networks.empty:
            remedy = "Load one first, as with `outbreakgraph load --default-network`."
        raise InputError(f"--over: there is no network called {quoted(over)}. {remedy}")
    if networks.at[over, "dated"]:
        raise InputError(f"--over needs a network of routes, and {over} holds dated flights.")
    if network == over:
        raise InputError(
            f"--over leaves {over} as it is, so the result needs another name. Give one with "
            "--network."
        )
    if not any(tidy.kind in LEG_KINDS for tidy in tables):
        raise InputError(f"{tables[0].source}: --over needs a table of passengers or routes.")
    for tidy in tables:
        if tidy.kind == "flights":
            raise InputError(
                f"{tidy.source}: dated flights cannot be laid over the routes of {over}. Give "
                "periods instead: first and last columns, or --per week, month, quarter or year."
            )


def overlay_notes(network: str, changes: OverlayChanges) -> list[str]:
    notes = [
        f"{network}: {counted(changes.replaced_pairs, 'pair')} of airports replaced, of "
        f"{changes.given_pairs:,} given; {counted(changes.carried_pairs, 'pair')} carried over "
        f"from {listed(changes.bases)}."
    ]
    if changes.one_way_pairs > changes.given_pairs / 2:
        notes.append(
            f"Warning: {changes.one_way_pairs:,} of {counted(changes.given_pairs, 'pair')} given "
            f"in one direction only. The way back keeps the figures of {listed(changes.bases)}."
        )
    return notes
