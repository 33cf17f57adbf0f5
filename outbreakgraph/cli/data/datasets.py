"""The commands that list what is loaded, and take it out."""

from typing import Annotated

from typer import Option

import outbreakgraph as og
from outbreakgraph.cli import options as o
from outbreakgraph.cli.command import Flags, command
from outbreakgraph.cli.output import Destination, confirm, print_notes
from outbreakgraph.errors import InputError
from outbreakgraph.system.phrases import counted, listed


@command()
def datasets(destination: Destination) -> None:
    """What is loaded, from where, and what was left out."""
    result = og.datasets(og.Graph())
    destination.send(result, rows=len(result), omit="files")


@command(own=["yes"])
def remove(
    flags: Flags,
    outbreak: Annotated[str | None, Option(help="The outbreak to delete.", metavar="NAME")] = None,
    network: Annotated[
        str | None, Option(help="The air network to delete.", metavar="NAME")
    ] = None,
    yes: o.Yes = False,
) -> None:
    """Delete an outbreak or an air network."""
    named = {kind: flags[kind] for kind in ("outbreak", "network") if kind in flags}
    if not named:
        raise InputError("Say what to remove, with --outbreak NAME or --network NAME.")
    graph = og.Graph()
    loaded = og.datasets(graph)
    for kind, name in named.items():
        names = loaded.loc[loaded["kind"] == kind, "name"].tolist()
        if name not in names:
            raise InputError(
                f"There is no {kind} called {name!r}. Loaded: {listed(names, 30) or 'none'}."
            )
    what = listed(f"the {kind} {name}" for kind, name in named.items())
    confirm(f"Delete {what}? This cannot be undone.", yes)
    rows = og.remove(graph, **flags)
    print_notes([f"Removed {what}: {counted(rows, 'row')}."])
