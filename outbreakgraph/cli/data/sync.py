"""The command for scheduled runs."""

from __future__ import annotations

import re
import time
from pathlib import Path
from typing import Annotated

import typer

import outbreakgraph as og
from outbreakgraph.cli.command import command
from outbreakgraph.cli.output import Destination, print_notes
from outbreakgraph.errors import InputError, OutbreakGraphError
from outbreakgraph.system.phrases import quoted

_SECONDS = {"s": 1, "m": 60, "h": 3600, "d": 86400}


@command()
def sync(
    destination: Destination,
    sources: Annotated[
        Path | None,
        typer.Argument(help="A TOML list of sources. Default: sources.toml in the home folder."),
    ] = None,
    every: Annotated[
        str | None,
        typer.Option(help="Keep running, at this interval: 30m, 6h, 1d.", metavar="TIME"),
    ] = None,
) -> None:
    """Fetch the listed sources and load what changed. Exits with 1 if any failed."""
    graph = og.Graph()
    interval = _seconds(every) if every is not None else 0
    started = time.monotonic()
    has_failed = _run(graph, sources, destination)
    while interval:
        time.sleep(interval - (time.monotonic() - started) % interval)
        try:
            _run(graph, sources, destination)
        except OutbreakGraphError as error:  # the list or the database may be mended by next time
            print_notes([f"Warning: {error}"])
    raise typer.Exit(int(has_failed))


def _run(graph: og.Graph, sources: Path | None, destination: Destination) -> bool:
    """Sync once, and say whether any source failed."""
    result = og.sync(graph, sources)
    failed = result[result["status"] == "failed"]
    result.attrs["title"] += time.strftime(", %Y-%m-%d %H:%M:%S")
    result.attrs["notes"] += [
        f"Warning: {row.source} failed. {row.message}" for row in failed.itertuples()
    ]
    destination.send(result, rows=len(result))
    return not failed.empty


def _seconds(text: str) -> float:
    found = re.fullmatch(r"(\d{1,6}(?:\.\d+)?) ?([smhd])", text.strip().lower())
    seconds = float(found[1]) * _SECONDS[found[2]] if found else 0
    if seconds < 1:
        raise InputError(
            f"--every is {quoted(text)}. Write it like 30m, 6h or 1d, a second at least."
        )
    return seconds
