"""Find a file's header and layout, and read it.

The header is the first row, under any separator, that some layout knows. That is how title rows
are passed over and the separator is found.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from outbreakgraph.errors import InputError
from outbreakgraph.loaders import (
    line_lists,
    own_cases,
    own_index_cases,
    own_passengers,
    own_references,
)
from outbreakgraph.loaders.layout import LEG_KINDS, OWN, Layout, Options, Tidy
from outbreakgraph.loaders.publishers import (
    ecdc,
    flightradar24,
    iata,
    jhu,
    openflights,
    opensky,
    opentraveldata,
    owid,
    oxcgrt,
    who,
    worldbank,
)
from outbreakgraph.loaders.reader import limits, sheets
from outbreakgraph.loaders.reader.table import Header, Reading, Sheet, Table
from outbreakgraph.loaders.reader.text import UnclosedQuoteError
from outbreakgraph.system.files import sha256_of
from outbreakgraph.system.phrases import did_you_mean, listed, quoted

_PUBLISHERS = (jhu, who, ecdc, owid, worldbank, oxcgrt, openflights, opensky, flightradar24)
_OTHERS = (
    iata,
    opentraveldata,
    own_passengers,
    own_index_cases,
    line_lists,
    own_cases,
    own_references,
)
LAYOUTS: list[Layout] = [layout for module in _PUBLISHERS + _OTHERS for layout in module.LAYOUTS]
KINDS = sorted({kind for layout in LAYOUTS for kind in layout.kinds})

_TITLE_ROWS = 50
_CHOICES = {
    "kind": KINDS,
    "counts": ["total", "new"],
    "date_order": ["dmy", "mdy", "ymd"],
    "decimal": [".", ","],
    "per": ["day", "week", "month", "quarter", "year", "period"],
}


class _UnknownLayoutError(InputError):
    pass


def read_files(paths: Iterable[Path], options: Options) -> list[Tidy]:
    """Every table in these files and folders."""
    check_options(options)
    files = dict.fromkeys(file for path in paths for file in data_files(path))
    return [tidy for file in files for tidy in read_file(file, options)]


def check_options(options: Options) -> None:
    for option, choices in _CHOICES.items():
        value = getattr(options, option)
        if value not in (None, *choices):
            flag = "--" + option.replace("_", "-")
            raise InputError(
                f"{flag} is one of {listed(choices, most=20, last='or')}, not {quoted(value)}."
            )


def read_file(path: Path, options: Options) -> list[Tidy]:
    """A workbook or archive may hold other things beside its tables; they are noted and skipped."""
    tables = []
    unknown: list[tuple[str, InputError]] = []
    try:
        for sheet in sheets.sheets(path, path.name, options.encoding):
            try:
                tables.append(_read_sheet(sheet, options))
            except _UnknownLayoutError as error:
                unknown.append((sheet.source, error))
        sha256 = sha256_of(path)
    except OSError as error:
        raise InputError(f"{path}: cannot read it ({error.strerror or error}).") from error
    if not tables and unknown:
        _, first_error = unknown[0]
        raise InputError(str(first_error))
    if not tables:
        raise InputError(f"{path.name}: it holds no table.")
    tables[0].notes += [f"skipped {source}, which is no known table." for source, _ in unknown]
    for tidy in tables:
        tidy.sha256 = sha256
    return tables


def data_files(path: Path) -> list[Path]:
    try:
        if path.is_file():
            return [path]
        if not path.exists():
            beside = [other.name for other in path.parent.glob("*")]
            raise InputError(f"{path}: there is no such file.{did_you_mean(path.name, beside)}")
        found = sorted(p for p in path.glob("*") if p.is_file() and sheets.is_data(p.name))
    except OSError as error:
        raise InputError(f"{path}: cannot read it ({error.strerror}).") from error
    if not found:
        raise InputError(f"{path}: this is not a file, nor a folder with data files in it.")
    return found


def _read_sheet(sheet: Sheet, options: Options) -> Tidy:
    errors: list[InputError] = []
    separator: str | None = None
    for reading in sheet.readings:
        if errors and reading.separator != separator:
            break  # only the encoding is still open
        found = _find_header(sheet, reading, options)
        if found is None:
            continue
        start, layout = found
        separator = reading.separator
        try:
            return _read_table(sheet, reading, start, layout, options)
        except InputError as error:
            errors.append(error)
    if not errors:
        raise _unknown_layout(sheet, options)
    encodings = sum(reading.separator == separator for reading in sheet.readings)
    if encodings > 1 and not str(errors[0]).isascii():
        raise InputError(f"{errors[0]} The file is not UTF-8: --encoding names its code page.")
    raise errors[0]


def _opening_rows(reading: Reading) -> Iterator[tuple[int, list[str]]]:
    filled = ((i, cells) for i, (_, cells) in enumerate(reading.rows()) if any(cells))
    with suppress(UnclosedQuoteError):  # under the wrong separator, quotes may not pair up
        yield from islice(filled, _TITLE_ROWS)


def _find_header(sheet: Sheet, reading: Reading, options: Options) -> tuple[int, Layout] | None:
    """The row at which the first known table starts, and its layout."""
    data_from: dict[int, int] = {}  # by width, the first row that could be data under no header
    for start, cells in _opening_rows(reading):
        if any(cell.strip().isdecimal() for cell in cells):
            data_from.setdefault(len(cells), start)
        limits.check(sheet.source, len(cells), limits.COLUMNS, "columns")
        if len(cells) == 1:
            continue
        header = Header(cells, sheet.source)
        for layout in LAYOUTS:
            if options.kind in (None, *layout.kinds) and layout.matches(header, options):
                if layout.names:  # it has no header, so earlier rows may be data too
                    return data_from.get(len(cells), start), layout
                return start, layout
    return None


def _read_table(
    sheet: Sheet, reading: Reading, start: int, layout: Layout, options: Options
) -> Tidy:
    rows = islice(reading.rows(), start, None)
    if layout.names:
        header = Header(layout.names, sheet.source)
    else:
        _, header_cells = next(rows)
        header = Header(header_cells, sheet.source)
    wanted = [i for i, key in enumerate(header.keys) if key in layout.columns]
    table = Table(sheet, reading, header, rows, wanted=wanted or None)
    if not len(table):
        raise InputError(f"{sheet.source}: there are no rows under the header.")
    if table.ends_in_short_row and layout.publisher != OWN and not _has_ragged_rows(reading, start):
        raise InputError(f"{table.where(-1)}: the file is cut off. Fetch it again.")
    count = len(table)
    tidy = layout.read(table, options)
    if tidy.frame.empty:
        raise InputError(f"{sheet.source}: no row could be used. {' '.join(tidy.notes)}".strip())
    if table.footnotes:
        tidy.notes.append(f"read as remarks, not data: row {listed(table.footnotes)}.")
    tidy.source, tidy.rows = sheet.source, count
    tidy.publisher, tidy.default_name = layout.publisher, layout.default_name
    tidy.is_published = layout.publisher != OWN
    if options.per:
        _check_per_applies(tidy)
    return tidy


def _check_per_applies(tidy: Tidy) -> None:
    if tidy.kind == "cases":
        raise InputError(
            f"{tidy.source}: --per is for tables of passengers, and this one counts cases. Load it "
            "by itself without --per, with each count dated by the last day that it covers."
        )
    if tidy.kind in LEG_KINDS and tidy.is_published:
        raise InputError(
            f"{tidy.source}: --per is for your own tables of passengers, and this one is from "
            f"{tidy.publisher}. Load it by itself without --per."
        )


def _has_ragged_rows(reading: Reading, start: int) -> bool:
    """Some programs drop every row's empty last cells, and then a short last row is no sign."""
    widths = [len(cells) for _, cells in islice(reading.rows(), start, None) if any(cells)]
    return min(widths[:-1], default=widths[0]) < widths[0]


def _unknown_layout(sheet: Sheet, options: Options) -> InputError:
    rows = []
    for reading in sheet.readings:
        opening = [cells for _, cells in _opening_rows(reading)]
        if reading.separator != " ":  # spaces would split any sentence into many columns
            rows += opening
    widest = max(rows, key=len, default=[])
    found = listed((quoted(re.sub(r"\s+", " ", cell)) for cell in widest), most=8)
    sought = f"a table of {options.kind}" if options.kind else "a known table"
    seen = f"; its columns seem to be {found}" if found else ""
    return _UnknownLayoutError(
        f"{sheet.source}: no header of {sought} was found{seen}. "
        "Cases need the columns place, date and total_cases (or new_cases). Passengers need "
        "origin, destination and passengers. For one row a case, add --kind line-list."
    )
