"""Find the row that is a sheet's header, and the layout that reads it.

The header is the first row, under any separator, that some layout knows. That is how title rows
are passed over and the separator is found. Failing that, it is the first row of a table's shape.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from outbreakgraph.loaders import hxl
from outbreakgraph.loaders.cases.calendar import names_a_time
from outbreakgraph.loaders.corrections import corrected_header
from outbreakgraph.loaders.layout import Layout, Options
from outbreakgraph.loaders.reader import limits
from outbreakgraph.loaders.reader.table import Header, Sheet, Split
from outbreakgraph.loaders.reader.text import UnclosedQuoteError

_TITLE_ROWS = 50


class Found(NamedTuple):
    """`first_data` is the index of the first row of data among the split's rows."""

    split: Split
    header: Header
    first_data: int
    layout: Layout


def opening_rows(split: Split) -> Iterator[tuple[int, list[str]]]:
    filled = ((i, cells) for i, (_, cells) in enumerate(split.rows()) if any(cells))
    with suppress(UnclosedQuoteError):  # under the wrong separator, quotes may not pair up
        yield from islice(filled, _TITLE_ROWS)


def by_words(
    sheet: Sheet, split: Split, layouts: Iterable[Layout], options: Options
) -> Found | None:
    data_from: dict[int, int] = {}  # by width, the first row that could be data under no header
    headed: set[int] = set()  # the widths at which a row of headings has been passed
    rows = list(opening_rows(split))
    for index, (start, cells) in enumerate(rows):
        has_number = any(cell.strip().isdecimal() for cell in cells)
        if has_number:
            data_from.setdefault(len(cells), start)
        limits.check(sheet.source, len(cells), limits.COLUMNS, "columns")
        if len(cells) == 1:
            continue
        header, first_data = _header(sheet, rows[index : index + 2], options)
        for layout in layouts:
            if options.kind in (None, *layout.kinds) and layout.matches(header, options):
                if layout.names:  # it has no header, so earlier rows may be data too
                    stand_in = Header(layout.names, sheet.source)
                    return Found(split, stand_in, data_from.get(len(cells), start), layout)
                if not (has_number and len(cells) in headed):
                    return Found(split, header, first_data, layout)
        if all(cells[1:]) and len(cells) > 2 and not has_number:
            headed.add(len(cells))
    return None


def by_shape(sheet: Sheet, layout: Layout, options: Options) -> list[Found]:
    """Under the separator that gives most rows the same several cells, in each encoding."""
    shaped = []
    for split in sheet.splits:
        rows = list(opening_rows(split))
        widths = Counter(len(cells) for _, cells in rows if len(cells) > 1)
        if not widths or split.separator == " ":  # spaces would split any sentence
            continue
        ((width, count),) = widths.most_common(1)
        fullest = max(sum(map(bool, cells)) for _, cells in rows if len(cells) == width)
        for index, (_, cells) in enumerate(rows):
            if len(cells) == width and sum(map(bool, cells)) >= max(2, 0.7 * fullest):
                if not _is_data(cells):
                    header, first_data = _header(sheet, rows[index : index + 2], options)
                    shaped.append(((count, width), Found(split, header, first_data, layout)))
                break
    if not shaped:
        return []
    _, best = max(shaped, key=lambda pair: pair[0])
    return [found for _, found in shaped if found.split.separator == best.split.separator]


def _is_data(cells: list[str]) -> bool:
    return any(cell.strip().isdecimal() and not names_a_time(cell.strip()) for cell in cells)


def _header(
    sheet: Sheet, rows: list[tuple[int, list[str]]], options: Options
) -> tuple[Header, int]:
    """Of a row and the one below it, which may hold its HXL tags; and where the data start."""
    start, cells = rows[0]
    tags: list[str] = []
    for index, row in rows:
        if hxl.is_tag_row(row) and sum(map(bool, cells)) > 1:
            start, tags = index, (row + [""] * len(cells))[: len(cells)]
    return corrected_header(cells, sheet.source, options, tags), start + 1
