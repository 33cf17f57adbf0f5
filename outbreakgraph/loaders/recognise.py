"""Read files: each sheet by the layout that knows it, and each refusal with its way out."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from pathlib import Path

from outbreakgraph.errors import InputError
from outbreakgraph.loaders import (
    advice,
    corrections,
    headers,
    own_index_cases,
    own_references,
    workbooks,
)
from outbreakgraph.loaders.cases import layouts as cases
from outbreakgraph.loaders.layout import LEG_KINDS, OWN, Layout, Options, Tidy
from outbreakgraph.loaders.passengers import guesses, matrix, one_airport, pairs
from outbreakgraph.loaders.publishers import (
    dgca,
    ecdc,
    eurostat,
    flightradar24,
    iata,
    jhu,
    openflights,
    opensky,
    opentraveldata,
    owid,
    oxcgrt,
    us_dot,
    who,
    worldbank,
)
from outbreakgraph.loaders.reader import sheets
from outbreakgraph.loaders.reader.table import Sheet, Split, Table
from outbreakgraph.loaders.reading import ROLES, UNUSED, Reading, ReadingError, UnknownTableError
from outbreakgraph.loaders.subjects import diseases_in_rows
from outbreakgraph.places.gazetteer import standard_place
from outbreakgraph.system.files import sha256_of
from outbreakgraph.system.phrases import did_you_mean, listed, quoted

_PUBLISHERS = (jhu, who, ecdc, owid, worldbank, oxcgrt, openflights, opensky, flightradar24)
_OTHERS = (
    iata,
    opentraveldata,
    us_dot,
    eurostat,
    dgca,
    pairs,
    one_airport,
    own_index_cases,
    cases,
    own_references,
    matrix,
    guesses,
)
LAYOUTS: list[Layout] = [layout for module in _PUBLISHERS + _OTHERS for layout in module.LAYOUTS]
KINDS = sorted({kind for layout in LAYOUTS for kind in layout.kinds})

_CHOICES = {
    "kind": KINDS,
    "counts": ["total", "new"],
    "date_order": ["dmy", "mdy", "ymd"],
    "decimal": [".", ","],
    "per": ["day", "week", "month", "quarter", "year", "period"],
}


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
    try:
        return _read_sheets(path, options)
    except ReadingError as error:
        if absent := corrections.unknown_columns(error.tables, options):
            error.args = (f"{error} {absent}",)
        raise advice.advised(error, options, partial(_read_sheets, path)) from None


def _read_sheets(path: Path, options: Options) -> list[Tidy]:
    """A workbook or archive may hold other things beside its tables; they are noted and skipped."""
    tables: list[Tidy] = []
    unknown: list[tuple[str, InputError]] = []
    passed_over = []
    try:
        for sheet in sheets.sheets(path, path.name, options.encoding):
            if not corrections.is_chosen(sheet, options):
                passed_over.append(quoted(sheet.name))
                continue
            try:
                tables.append(_read_sheet(sheet, options))
            except UnknownTableError as error:
                if options.sheets and sheet.name:
                    raise
                unknown.append((sheet.source, error))
            except ReadingError as error:
                workbooks.refuse_rival_sheets(path.name, tables)
                raise workbooks.with_choice_of_sheets(error, sheet, tables, options) from None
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
    workbooks.refuse_rival_sheets(path.name, tables)
    for source, cause in unknown:
        _, _, reason = str(cause).partition(f"{source}: ")
        if reason.startswith("no header of"):
            tables[0].notes.append(f"skipped {source}, which is no known table.")
        else:
            tables[0].notes.append(f"Warning: skipped {source}: {reason}")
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
    for found in _headers(sheet, options):
        try:
            return _with_doubt_of_code_page(_read_table(sheet, found, options), sheet, found)
        except InputError as error:
            if found.layout is cases.BY_VALUES and not cases.seems_to_count(found.header):
                error = _unknown_layout(sheet, options, error)
            errors.append(error)
    if not errors:
        raise _unknown_layout(sheet, options)
    if len(errors) > 1 and not str(errors[0]).isascii():
        errors[0].args = (f"{errors[0]} The file is not UTF-8: --encoding names its code page.",)
    raise errors[0]


def _with_doubt_of_code_page(tidy: Tidy, sheet: Sheet, found: headers.Found) -> Tidy:
    """A known name shows that the code page was guessed right. One of the file's own does not."""
    is_guessed = sum(split.separator == found.split.separator for split in sheet.splits) > 1
    names = [place.name for place in tidy.places.values() if not standard_place(place.id)]
    doubtful = [name for name in names if not name.isascii()]
    if is_guessed and doubtful:
        tidy.notes.append(
            f"Warning: it is not UTF-8. If {listed(map(quoted, doubtful), most=3)} is garbled, "
            "name its code page with --encoding."
        )
    return tidy


def _headers(sheet: Sheet, options: Options) -> Iterator[headers.Found]:
    """The header in each encoding that the sheet may have."""
    known = None
    for split in sheet.splits:
        if known and split.separator != known.split.separator:
            break  # only the encoding is still open
        if found := headers.by_words(sheet, split, LAYOUTS, options):
            known = found
            yield found
    if not known and options.kind in (None, *cases.BY_VALUES.kinds):
        yield from headers.by_shape(sheet, cases.BY_VALUES, options)


def _read_table(sheet: Sheet, found: headers.Found, options: Options) -> Tidy:
    split, header, start, layout = found
    rows = split.rows()
    above_the_header = list(islice(rows, start))[:-1]
    header.title = " ".join(cell for _, cells in above_the_header for cell in cells if cell)
    wanted = [i for i, key in enumerate(header.keys) if key in layout.columns]
    if wanted:
        wanted += corrections.filters(header, options)
    table = Table(sheet, split, header, rows, wanted=wanted or None)
    if not len(table):
        raise InputError(f"{sheet.source}: there are no rows under the header.")
    may_be_cut_off = table.ends_in_short_row and layout.publisher != OWN
    if may_be_cut_off and not _has_ragged_rows(split, start, len(header.names)):
        raise InputError(f"{table.where(-1)}: the file is cut off. Fetch it again.")
    count = len(table)
    try:
        notes = corrections.keep_chosen_rows(table, options)
        tidy = layout.read(table, options)
    except InputError as error:
        refusal = error if isinstance(error, ReadingError) else ReadingError(str(error))
        refusal.tables = [corrections.reading_of(sheet, table, options, guess=True)]
        raise refusal from None
    tidy.reading = corrections.reading_of(sheet, table, options)
    tidy.notes[:0] = notes
    if tidy.frame.empty:
        raise ReadingError(f"{sheet.source}: no row could be used. {' '.join(tidy.notes)}".strip())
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
    if tidy.kind == "cases" and tidy.is_published:
        raise InputError(
            f"{tidy.source}: --per is for your own tables, and this one counts cases as "
            f"{tidy.publisher} does. Load it by itself without --per."
        )
    if tidy.kind in LEG_KINDS and tidy.is_published and "passengers" not in tidy.frame:
        raise InputError(
            f"{tidy.source}: --per is for your own tables of passengers, and this one is from "
            f"{tidy.publisher}. Load it by itself without --per."
        )


def _has_ragged_rows(split: Split, start: int, width: int) -> bool:
    """Some programs drop every row's empty last cells, and then a short last row is no sign."""
    widths = [len(cells) for _, cells in islice(split.rows(), start, None) if any(cells)]
    return min(widths[:-1], default=width) < width


def _unknown_layout(sheet: Sheet, options: Options, cause: InputError | None = None) -> InputError:
    """`cause` is why it could not be read as a table of cases, whatever its header."""
    readings = cause.tables if isinstance(cause, ReadingError) else []
    if not readings:
        rows = [
            cells
            for split in sheet.splits
            if split.separator != " "  # spaces would split any sentence into many columns
            for _, cells in headers.opening_rows(split)
        ]
        widest = max(rows, key=len, default=[])
        readings = [Reading(sheet.source, sheet.name, {name: UNUSED for name in widest if name})]
    if advice_on_ends := guesses.advice_on_ends(sheet.source, list(readings[0].roles)):
        return UnknownTableError(advice_on_ends, readings)
    found = listed((quoted(re.sub(r"\s+", " ", name)) for name in readings[0].roles), most=8)
    sought = f"a table of {options.kind}" if options.kind else "a known table"
    seen = f"; its columns seem to be {found}" if found else ""
    message = (
        f"{sheet.source}: no header of {sought} was found{seen}. Cases need the columns place, date "
        "and total_cases (or new_cases). Passengers need origin, destination and passengers. "
        "--column ROLE=NAME says which column is which."
    )
    if isinstance(cause, ReadingError):
        message += f" As a table of cases: {str(cause).removeprefix(f'{sheet.source}: ')}"
    return UnknownTableError(message, readings)
