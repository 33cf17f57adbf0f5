"""A table whose first column lists places, with or without a header."""

from collections.abc import Collection, Iterable
from pathlib import Path

from outbreakgraph.errors import InputError
from outbreakgraph.loaders.columns import names_a_place
from outbreakgraph.loaders.reader.sheets import sheets
from outbreakgraph.loaders.reader.table import Header, Split
from outbreakgraph.places.resolver import Label, Resolver, UnknownPlaceError

_TITLE_ROWS = 20


def read_place_list(path: Path, known: Collection[str]) -> list[str]:
    """The ids listed. Those in `known` need no look-up, so counties can be listed by code."""
    # Every layout comes with it, which an analysis that only names places need not wait for.
    from outbreakgraph.loaders.recognise import data_files

    errors = []
    for sheet in sheets(data_files(path)[0], path.name, None):
        for split in sheet.splits:
            try:
                return place_ids(_named(split, sheet.source), known)
            except InputError as error:
                errors.append((_width(split), error))
    if not errors:
        raise InputError(f"{path.name}: it holds no table.")
    _, widest_error = max(errors, key=lambda width_and_error: width_and_error[0])
    raise widest_error


def place_ids(named: Iterable[tuple[str, str]], known: Collection[str]) -> list[str]:
    """Each name comes with where it stands, for the error."""
    named = list(named)
    resolver = Resolver(
        (Label(name) for _, name in named if name not in known), {}, published=False
    )
    ids = []
    for where, name in named:
        code = name.zfill(5) if name.isdecimal() else name  # a county's code may have lost a zero
        try:
            if code in known:
                ids.append(code)
            elif place := resolver.resolve(Label(name)):
                ids.append(place.id)
        except UnknownPlaceError as error:
            raise InputError(f"{where}: {str(error).partition(' Correct it')[0]}") from None
    return list(dict.fromkeys(ids))


def _named(split: Split, source: str) -> list[tuple[str, str]]:
    rows = [
        (number, cells[0].strip()) for number, cells in split.rows() if cells and cells[0].strip()
    ]
    headers = [i for i, (_, name) in enumerate(rows[:_TITLE_ROWS]) if _is_header(name)]
    rows = rows[headers[0] + 1 :] if headers else rows
    if not rows:
        raise InputError(f"{source}: it lists no place.")
    return [(f"{source}, row {number}", name) for number, name in rows if name[0] not in "#*"]


def _is_header(name: str) -> bool:
    header = Header([name], "")
    return (
        names_a_place(header)
        or header.find("id", "places", "countries", "provinces", "fips") is not None
    )


def _width(split: Split) -> int:
    """The separator that splits the first row most is the one whose error is worth showing."""
    if split.separator == " ":
        return 0
    _, cells = next(split.rows(), (0, []))
    return len(cells)
