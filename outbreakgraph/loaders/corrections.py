"""Apply what the user says of a table: --column, --where and --sheet."""

from collections import defaultdict
from collections.abc import Sequence

from outbreakgraph.errors import InputError
from outbreakgraph.loaders.columns import role_of_key, spellings, vocabulary
from outbreakgraph.loaders.layout import Options, Tidy
from outbreakgraph.loaders.reader.table import Header, Sheet, Table, column_key
from outbreakgraph.loaders.reading import UNUSED, Reading, ReadingError, flag
from outbreakgraph.system.phrases import did_you_mean, listed, quoted

_DATE_WORDS = ("date", "case_date", "flight_date")


def corrected_header(cells: Sequence[str], source: str, options: Options) -> Header:
    """A column with a given role takes that role's usual key, and its rivals lose theirs."""
    header = Header(cells, source)
    for role, name in options.columns:
        for position in header.positions_of(name):
            header.given[position] = role
    for role in set(header.given.values()) - {"ignore"}:
        for position, key in enumerate(header.keys):
            if key in _keys_of(role):
                header.keys[position] = f"unused {position}"
    for position, role in header.given.items():
        header.keys[position] = f"unused {position}" if role == "ignore" else _keys_of(role)[0]
    return header


def _keys_of(role: str) -> tuple[str, ...]:
    if role == "date":
        return tuple(key for words in _DATE_WORDS for key in spellings(words))
    return spellings(role) if role in vocabulary() else (column_key(role),)


def filters(header: Header, options: Options) -> dict[int, list[str]]:
    """The values that --where allows, by the position of their column."""
    allowed = defaultdict(list)
    for name, value in options.where:
        for position in header.positions_of(name)[:1]:
            allowed[position].append(value)
    return allowed


def keep_chosen_rows(table: Table, options: Options) -> list[str]:
    """Drop the rows that --where rules out, and return a note for each column."""
    notes = []
    for position, values in filters(table.header, options).items():
        name = quoted(table.header.names[position])
        cells = table.peek(position)
        present = {text: " ".join(text.casefold().split()) for text in cells.unique()}
        wanted = {" ".join(value.casefold().split()) for value in values}
        chosen = [text for text, plain in present.items() if plain in wanted]
        if not chosen:
            raise InputError(
                f"{table.source}: no row has {listed(map(quoted, values), last='or')} under "
                f"{name}. It holds {listed(map(quoted, present), most=12)}."
            )
        before = len(table)
        table.keep(cells.isin(chosen))
        notes.append(
            f"kept {len(table):,} of {before:,} rows, where {name} is "
            f"{listed(map(quoted, chosen), last='or')}."
        )
        if absent := [v for v in values if " ".join(v.casefold().split()) not in present.values()]:
            notes.append(f"Warning: no row has {listed(map(quoted, absent))} under {name}.")
    return notes


def is_chosen(sheet: Sheet, options: Options) -> bool:
    """A file that has no sheets is always read."""
    if not options.sheets or sheet.name is None:
        return True
    return sheet.name.strip().casefold() in {name.strip().casefold() for name in options.sheets}


def reading_of(sheet: Sheet, table: Table, options: Options) -> Reading:
    """What the layout has said of each column, or else what its having been read shows."""
    header = table.header
    filtered = filters(header, options)
    roles: dict[str, str] = {}
    for position, name in enumerate(header.names):
        if position in table.roles:
            role = table.roles[position]
        elif position in table.used:
            role = header.given.get(position) or role_of_key(header.keys[position]) or "data"
        elif header.given.get(position) == "ignore":
            role = "ignore"
        else:
            role = "filter" if position in filtered else UNUSED
        if name or role != UNUSED:
            roles.setdefault(header.label(position), role)
    return Reading(sheet.source, sheet.name, roles)


def check_all_applied(tables: list[Tidy], options: Options) -> None:
    """A flag that fits no table is a mistake, and would otherwise pass in silence."""
    readings = [tidy.reading for tidy in tables]
    if not readings:
        return
    if problem := unknown_columns(readings, options):
        raise ReadingError(problem, readings)
    read = {reading.sheet.strip().casefold() for reading in readings if reading.sheet}
    for name in options.sheets:
        if name.strip().casefold() not in read:
            raise ReadingError(f"{flag('sheet', name)}: no such sheet holds a table.", readings)


def unknown_columns(readings: list[Reading], options: Options) -> str:
    """A sentence on the columns that the flags name and no table has; empty if there are none."""
    names = list(dict.fromkeys(name for reading in readings for name in reading.roles))
    header = Header(names, "")
    named = [name for _, name in options.columns] + [name for name, _ in options.where]
    absent = [name for name in dict.fromkeys(named) if not header.positions_of(name)]
    if not absent:
        return ""
    return (
        f"There is no column called {listed(map(quoted, absent), last='or')}."
        f"{did_you_mean(absent[0], names)} The columns are {listed(map(quoted, names), most=30)}."
    )
