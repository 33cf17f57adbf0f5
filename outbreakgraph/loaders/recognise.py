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
    corrections,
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
from outbreakgraph.loaders.reader.table import Header, Sheet, Split, Table
from outbreakgraph.loaders.reader.text import UnclosedQuoteError
from outbreakgraph.loaders.reading import ROLES, UNUSED, Reading, ReadingError
from outbreakgraph.loaders.subjects import diseases_in_rows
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


class _UnknownLayoutError(ReadingError):
    pass


def read_files(paths: Iterable[Path], options: Options) -> list[Tidy]:
    """Every table in these files and folders."""
    check_options(options)
    files = dict.fromkeys(file for path in paths for file in data_files(path))
    tables = [tidy for file in files for tidy in read_file(file, options)]
    corrections.check_all_applied(tables, options)
    return tables


def check_options(options: Options) -> None:
    for option, choices in _CHOICES.items():
        value = getattr(options, option)
        if value not in (None, *choices):
            flag = "--" + option.replace("_", "-")
            raise InputError(
                f"{flag} is one of {listed(choices, most=20, last='or')}, not {quoted(value)}."
            )
    for role, _ in options.columns:
        if role not in ROLES:
            raise InputError(
                f"--column: there is no role called {quoted(role)}.{did_you_mean(role, ROLES)} "
                f"The roles are {listed(ROLES, most=len(ROLES))}."
            )


def read_file(path: Path, options: Options) -> list[Tidy]:
    """A workbook or archive may hold other things beside its tables; they are noted and skipped."""
    tables = []
    unknown: list[tuple[str, InputError]] = []
    passed_over = []
    try:
        for sheet in sheets.sheets(path, path.name, options.encoding):
            if not corrections.is_chosen(sheet, options):
                passed_over.append(quoted(sheet.name))
                continue
            try:
                tables.append(_read_sheet(sheet, options))
            except _UnknownLayoutError as error:
                unknown.append((sheet.source, error))
        sha256 = sha256_of(path)
    except OSError as error:
        raise InputError(f"{path}: cannot read it ({error.strerror or error}).") from error
    if not tables and unknown:
        _, first_error = unknown[0]
        raise first_error
    if not tables and passed_over:
        raise InputError(
            f"{path.name}: it has no sheet called {listed(map(quoted, options.sheets), last='or')}. "
            f"Its sheets are {listed(passed_over, most=30)}."
        )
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
    for split in sheet.splits:
        if errors and split.separator != separator:
            break  # only the encoding is still open
        found = _find_header(sheet, split, options)
        if found is None:
            continue
        start, layout = found
        separator = split.separator
        try:
            return _read_table(sheet, split, start, layout, options)
        except InputError as error:
            errors.append(error)
    if not errors:
        raise _unknown_layout(sheet, options)
    encodings = sum(split.separator == separator for split in sheet.splits)
    if encodings > 1 and not str(errors[0]).isascii():
        errors[0].args = (f"{errors[0]} The file is not UTF-8: --encoding names its code page.",)
    raise errors[0]


def _opening_rows(split: Split) -> Iterator[tuple[int, list[str]]]:
    filled = ((i, cells) for i, (_, cells) in enumerate(split.rows()) if any(cells))
    with suppress(UnclosedQuoteError):  # under the wrong separator, quotes may not pair up
        yield from islice(filled, _TITLE_ROWS)


def _find_header(sheet: Sheet, split: Split, options: Options) -> tuple[int, Layout] | None:
    """The row at which the first known table starts, and its layout."""
    data_from: dict[int, int] = {}  # by width, the first row that could be data under no header
    for start, cells in _opening_rows(split):
        if any(cell.strip().isdecimal() for cell in cells):
            data_from.setdefault(len(cells), start)
        limits.check(sheet.source, len(cells), limits.COLUMNS, "columns")
        if len(cells) == 1:
            continue
        header = corrections.corrected_header(cells, sheet.source, options)
        for layout in LAYOUTS:
            if options.kind in (None, *layout.kinds) and layout.matches(header, options):
                if layout.names:  # it has no header, so earlier rows may be data too
                    return data_from.get(len(cells), start), layout
                return start, layout
    return None


def _read_table(sheet: Sheet, split: Split, start: int, layout: Layout, options: Options) -> Tidy:
    rows = islice(split.rows(), start, None)
    if layout.names:
        header = Header(layout.names, sheet.source)
    else:
        _, header_cells = next(rows)
        header = corrections.corrected_header(header_cells, sheet.source, options)
    wanted = [i for i, key in enumerate(header.keys) if key in layout.columns]
    if wanted:
        wanted += corrections.filters(header, options)
    table = Table(sheet, split, header, rows, wanted=wanted or None)
    if not len(table):
        raise InputError(f"{sheet.source}: there are no rows under the header.")
    if table.ends_in_short_row and layout.publisher != OWN and not _has_ragged_rows(split, start):
        raise InputError(f"{table.where(-1)}: the file is cut off. Fetch it again.")
    count = len(table)
    try:
        notes = corrections.keep_chosen_rows(table, options)
        tidy = layout.read(table, options)
    except InputError as error:
        raise ReadingError(str(error), [corrections.reading_of(sheet, table, options)]) from None
    tidy.reading = corrections.reading_of(sheet, table, options)
    tidy.notes[:0] = notes
    if tidy.frame.empty:
        raise InputError(f"{sheet.source}: no row could be used. {' '.join(tidy.notes)}".strip())
    if table.footnotes:
        tidy.notes.append(f"read as remarks, not data: row {listed(table.footnotes)}.")
    tidy.source, tidy.rows = sheet.source, count
    tidy.publisher, tidy.default_name = layout.publisher, layout.default_name
    tidy.is_published = layout.publisher != OWN
    if tidy.kind == "cases" and not tidy.is_published:
        tidy.stated_diseases = diseases_in_rows(table, tidy.reading)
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


def _has_ragged_rows(split: Split, start: int) -> bool:
    """Some programs drop every row's empty last cells, and then a short last row is no sign."""
    widths = [len(cells) for _, cells in islice(split.rows(), start, None) if any(cells)]
    return min(widths[:-1], default=widths[0]) < widths[0]


def _unknown_layout(sheet: Sheet, options: Options) -> InputError:
    rows = []
    for split in sheet.splits:
        opening = [cells for _, cells in _opening_rows(split)]
        if split.separator != " ":  # spaces would split any sentence into many columns
            rows += opening
    widest = max(rows, key=len, default=[])
    found = listed((quoted(re.sub(r"\s+", " ", cell)) for cell in widest), most=8)
    sought = f"a table of {options.kind}" if options.kind else "a known table"
    seen = f"; its columns seem to be {found}" if found else ""
    return _UnknownLayoutError(
        f"{sheet.source}: no header of {sought} was found{seen}. "
        "Cases need the columns place, date and total_cases (or new_cases). Passengers need "
        "origin, destination and passengers. For one row a case, add --kind line-list.",
        [Reading(sheet.source, sheet.name, dict.fromkeys(filter(None, widest), UNUSED))],
    )
