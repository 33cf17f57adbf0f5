"""Results to standard output or a file; notes to standard error."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer

from outbreakgraph.errors import InputError
from outbreakgraph.system.files import replacing
from outbreakgraph.system.phrases import amount, counted, listed, percent

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

COORDINATES = "itude"  # for `omit`: latitude and longitude

_ENDINGS = (".csv", ".json", ".xlsx", ".parquet")
_SIGNED = {"change", "rank_change"}
_WIDEST_CELL = 120


@dataclass(frozen=True)
class Destination:
    """Made before the work starts, so that a wrong file name costs no waiting."""

    format: str = "table"
    output: Path | None = None
    plot: Path | None = None

    def __post_init__(self) -> None:
        check_file("--output", self.output, _ENDINGS)
        check_file("--plot", self.plot, (".html",))

    def send(
        self,
        result: pd.DataFrame,
        figure: Callable[[], Figure] | None = None,
        rows: int = 25,
        omit: str = "^$",
    ) -> None:
        """`rows`, and the pattern `omit` for columns, shorten only a table on the screen."""
        from outbreakgraph.system import export

        notes = list(result.attrs["notes"])
        if self.output:
            with replacing(self.output) as scratch:
                export.write(result, scratch)
            notes.append(f"Wrote {counted(len(result), 'row')} to {self.output}.")
        elif self.format == "table":
            is_shown = [not re.search(omit, name) for name in result]
            print_table(result.loc[:, is_shown], rows)
        elif self.format == "csv":
            sys.stdout.write(export.to_csv(result))
        else:
            sys.stdout.write(export.to_json(result))
        if self.plot and figure:
            from outbreakgraph.figures.page import standalone

            page = standalone(figure(), result.attrs["title"], result.attrs["notes"])
            with replacing(self.plot) as scratch:
                scratch.write_text(page, encoding="utf-8")
            notes.append(f"Wrote the figure to {self.plot}.")
        print_notes(notes)


def check_file(flag: str, path: Path | None, endings: tuple[str, ...]) -> None:
    if path is None:
        return
    if path.suffix.lower() not in endings:
        raise InputError(f"{flag} {path}: the name must end in {listed(endings, last='or')}.")
    if path.is_dir():
        raise InputError(f"{flag} {path}: it is a folder itself.")
    if not path.parent.is_dir():
        raise InputError(f"{flag} {path}: there is no such folder.")


def print_table(result: pd.DataFrame, rows: int, *, say_if_cut: bool = True) -> None:
    shown = result.head(rows)
    columns = [_aligned(str(name), shown[name]) for name in shown]
    lines = ["  ".join(cells).rstrip() for cells in zip(*columns, strict=True)]
    header = lines[0] if lines else ""
    typer.secho(f"\n{_printable(result.attrs['title'])}\n", bold=True)
    typer.secho(header, underline=True)
    print("\n".join(lines[1:] or ["(no rows)"]))
    if say_if_cut and len(result) > rows:
        print(f"... and {counted(len(result) - rows, 'more row')}: --format csv gives them all.")
    print(flush=True)


def print_notes(notes: Iterable[str]) -> None:
    sys.stdout.flush()
    for note in notes:
        is_warning = note.startswith("Warning")
        typer.secho(
            _printable(note), err=True, fg="yellow" if is_warning else None, dim=not is_warning
        )


def confirm(question: str, yes: bool) -> None:
    """Whatever discards data asks first. With nobody there to answer, it is not done."""
    if yes:
        return
    print(f"{_printable(question)} [y/N] ", end="", file=sys.stderr, flush=True)
    answer = sys.stdin.readline()
    if not answer:
        print(file=sys.stderr)
        raise InputError("Nothing was changed. Add --yes to go ahead without being asked.")
    if answer.strip().lower() not in ("y", "yes"):
        print("Nothing was changed.", file=sys.stderr)
        raise typer.Exit(1)


def _aligned(name: str, values: pd.Series) -> list[str]:
    """A column's heading and cells, all as wide on the screen: numbers to the right, text left."""
    from rich.cells import cell_len

    cells = [_printable(name), *(_cell(name, value) for value in values.tolist())]
    width = max(cell_len(cell) for cell in cells)
    is_number = values.dtype.kind in "iuf"
    aligned = []
    for cell in cells:
        gap = " " * (width - cell_len(cell))
        aligned.append(gap + cell if is_number else cell + gap)
    return aligned


def _cell(column: str, value: Any) -> str:
    import pandas as pd

    if not isinstance(value, list | dict) and pd.isna(value):
        return ""
    if isinstance(value, pd.Timestamp):
        return str(value.date())
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float) and abs(value) != float("inf"):
        if column == "growth":
            return f"{value:+.0%}"
        if column.endswith(("share", "coverage", "probability")):
            return percent(value)
        if column in _SIGNED and value > 0:
            return f"+{amount(value)}"
        return amount(value)
    if isinstance(value, list):
        value = ", ".join(str(item) for item in value)
    text = _printable(str(value))
    return text if len(text) <= _WIDEST_CELL else text[: _WIDEST_CELL - 3] + "..."


def _printable(text: str) -> str:
    """A user's text must not steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)
