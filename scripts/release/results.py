"""Running a line of a user's program, and describing what it gives."""

import dataclasses
import json
import shlex
from contextlib import chdir
from pathlib import Path
from typing import Any

import pandas as pd
from typer.testing import CliRunner

import outbreakgraph as og
from outbreakgraph.cli.app import app

Shape = dict[str, Any]

_KIND_OF_DTYPE = {"b": "boolean", "i": "integer", "u": "integer", "f": "float", "M": "datetime"}


def run(line: str, graph: og.Graph, folder: Path) -> Any:
    """The value of a Python expression that may use `og`, `graph`, `command` and `folder`'s files."""

    def command(words: str) -> dict[str, Any]:
        return _printed_record(words, graph.home)

    try:
        with chdir(folder):
            return eval(line, {"og": og, "graph": graph, "command": command})
    except Exception as error:
        error.add_note(f"The line was: {line}")
        raise


def shape(result: Any) -> Shape:
    """A result without its values: its type, and any columns, `attrs` and parts."""
    if isinstance(result, pd.DataFrame):
        return {
            "type": "DataFrame",
            "columns": {name: _kind(result[name]) for name in result},
            "parts": {f"attrs[{key!r}]": shape(value) for key, value in result.attrs.items()},
        }
    if isinstance(result, dict):
        return {"type": "dict", "columns": dict.fromkeys(result)}
    if isinstance(result, Path):
        return {"type": "Path"}
    if dataclasses.is_dataclass(result):
        names = [field.name for field in dataclasses.fields(result)]
        parts = {name: shape(getattr(result, name)) for name in names}
        return {"type": type(result).__name__, "parts": parts}
    return {"type": type(result).__name__}


def values(table: pd.DataFrame) -> dict[str, list[Any]]:
    """Each column as a list, with None for what is unknown and dates as text."""
    text = table.to_json(orient="split", date_format="iso", date_unit="s", double_precision=15)
    rows = json.loads(text)["data"]
    return {name: [row[number] for row in rows] for number, name in enumerate(table)}


def _kind(column: pd.Series) -> str | None:
    """None where the column holds nothing to tell its kind by."""
    if column.empty:
        return None
    if column.dtype.kind in _KIND_OF_DTYPE:
        return _KIND_OF_DTYPE[column.dtype.kind]
    known = column.dropna()
    if known.empty:
        return None
    return type(known.iloc[0]).__name__


def _printed_record(words: str, home: Path) -> dict[str, Any]:
    """The object, or the first of the rows, that a command prints as JSON."""
    done = CliRunner().invoke(
        app,
        [*shlex.split(words), "--format", "json"],
        env={"OUTBREAKGRAPH_HOME": str(home)},
        catch_exceptions=False,
    )
    if done.exit_code:
        raise RuntimeError(done.output)
    printed = json.loads(done.stdout)
    return printed[0] if isinstance(printed, list) else printed
