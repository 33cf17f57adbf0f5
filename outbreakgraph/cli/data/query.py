"""The command that runs read-only Cypher."""

import json
import sys
from typing import Annotated, Any

from typer import Argument, Option

import outbreakgraph as og
from outbreakgraph.cli import options as o
from outbreakgraph.cli.command import Flags, command
from outbreakgraph.cli.output import Destination
from outbreakgraph.errors import InputError
from outbreakgraph.system.phrases import quoted


@command(own=["list_saved"])
def query(
    destination: Destination,
    flags: Flags,
    cypher: Annotated[
        str | None, Argument(help="The query, or - to read it from standard input.")
    ] = None,
    saved: Annotated[str | None, Option(help="Run a saved query instead.", metavar="NAME")] = None,
    list_saved: Annotated[bool, Option("--list", help="List the saved queries.")] = False,
    param: Annotated[
        list[str] | None,
        Option(
            help="A parameter: JSON if it parses, else text. May be repeated.", metavar="NAME=VALUE"
        ),
    ] = None,
    timeout: Annotated[float, Option(help="Stop after this many seconds.")] = 30,
    max_rows: Annotated[int, Option(help="Return at most this many rows.")] = 10_000,
    outbreak: o.Outbreak = None,
    network: o.Network = None,
) -> None:
    """Run Cypher that only reads."""
    if list_saved:
        destination.send(og.saved_queries(), omit="cypher")
        return
    if cypher == "-":
        flags["cypher"] = sys.stdin.read()
    flags["param"] = dict(_parameter(text) for text in param or ())
    destination.send(og.query(og.Graph(), **flags), rows=50)


def _parameter(text: str) -> tuple[str, Any]:
    name, equals, value = text.partition("=")
    if not (name and equals):
        raise InputError(f"Write --param like country=ESP, not {quoted(text)}.")
    try:
        return name, json.loads(value, parse_constant=str)
    except ValueError:
        return name, value
