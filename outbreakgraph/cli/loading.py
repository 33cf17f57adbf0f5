"""The commands that put data in, list them and take them out."""

from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Option

import outbreakgraph as og
from outbreakgraph.cli import options as o
from outbreakgraph.cli.output import Destination, confirm, print_notes
from outbreakgraph.errors import InputError
from outbreakgraph.system.phrases import counted, listed

_UNCLEAR = "Where a file is unclear"


def load(
    files: Annotated[
        list[Path] | None,
        Argument(help="Files or folders: cases, passengers, populations and more."),
    ] = None,
    outbreak: Annotated[
        str | None, Option(help="The outbreak to add cases to, new or not.", metavar="NAME")
    ] = None,
    network: Annotated[
        str | None, Option(help="The air network to add flights to, new or not.", metavar="NAME")
    ] = None,
    default_network: Annotated[
        bool,
        Option(
            "--default-network", help="Also load OpenFlights' routes, with seats and load factors."
        ),
    ] = False,
    data: Annotated[
        Path | None,
        Option(
            help="A folder with the default network's files, to download nothing.", metavar="DIR"
        ),
    ] = None,
    dry_run: Annotated[
        bool, Option("--dry-run", help="Print what is read, and store nothing.")
    ] = False,
    counts: Annotated[
        Literal["total", "new"] | None,
        Option(help="Whether counts are running totals.", rich_help_panel=_UNCLEAR),
    ] = None,
    kind: Annotated[
        str | None,
        Option(
            help="What it holds: cases, deaths, recovered, line-list, passengers, populations...",
            metavar="KIND",
            rich_help_panel=_UNCLEAR,
        ),
    ] = None,
    alias: Annotated[
        list[str] | None,
        Option(
            help="What a place's name stands for. May be repeated.",
            metavar="NAME=CODE",
            rich_help_panel=_UNCLEAR,
        ),
    ] = None,
    date: Annotated[
        str | None,
        Option(
            help="The day of a table that has no dates.", metavar="DAY", rich_help_panel=_UNCLEAR
        ),
    ] = None,
    date_order: Annotated[
        Literal["dmy", "mdy", "ymd"] | None,
        Option(help="How to read 03/04/2020.", rich_help_panel=_UNCLEAR),
    ] = None,
    decimal: Annotated[
        str | None,
        Option(
            help="The decimal mark, a point or a comma.", metavar="MARK", rich_help_panel=_UNCLEAR
        ),
    ] = None,
    encoding: Annotated[
        str | None,
        Option(help="Its code page, such as cp1251.", metavar="NAME", rich_help_panel=_UNCLEAR),
    ] = None,
    format: o.Format = "table",
    output: o.Output = None,
) -> None:
    """Load files. Only what is new or changed is written, and a bad file changes nothing."""
    destination = Destination(format, output)
    reading: dict[str, Any] = {
        "kind": kind,
        "counts": counts,
        "date": date,
        "date_order": date_order,
        "decimal": decimal,
        "encoding": encoding,
        "alias": alias or (),
        "default_network": default_network,
        "data": data,
    }
    if dry_run:
        destination.send(og.preview(files or (), **reading))
    else:
        destination.send(
            og.load(og.Graph(), files or (), outbreak=outbreak, network=network, **reading)
        )


def datasets(format: o.Format = "table", output: o.Output = None) -> None:
    """What is loaded, from where, and what was left out."""
    destination = Destination(format, output)
    result = og.datasets(og.Graph())
    destination.send(result, rows=len(result), omit="files")


def remove(
    outbreak: Annotated[str | None, Option(help="The outbreak to delete.", metavar="NAME")] = None,
    network: Annotated[
        str | None, Option(help="The air network to delete.", metavar="NAME")
    ] = None,
    yes: o.Yes = False,
) -> None:
    """Delete an outbreak or an air network."""
    named = {
        kind: name
        for kind, name in (("outbreak", outbreak), ("network", network))
        if name is not None
    }
    if not named:
        raise InputError("Say what to remove, with --outbreak NAME or --network NAME.")
    graph = og.Graph()
    loaded = og.datasets(graph)
    for kind, name in named.items():
        if name not in (names := loaded.loc[loaded["kind"] == kind, "name"].tolist()):
            raise InputError(
                f"There is no {kind} called {name!r}. Loaded: {listed(names, 30) or 'none'}."
            )
    what = listed(f"the {kind} {name}" for kind, name in named.items())
    confirm(f"Delete {what}? This cannot be undone.", yes)
    print_notes(
        [f"Removed {what}: {counted(og.remove(graph, outbreak=outbreak, network=network), 'row')}."]
    )
