"""Rows of text under a header, without the blank rows and footnotes around them."""

import copy
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from operator import itemgetter

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from outbreakgraph.errors import InputError
from outbreakgraph.loaders.reader import limits
from outbreakgraph.places.names import words
from outbreakgraph.system.phrases import quoted

Row = tuple[int, list[str]]

_CHUNK_CELLS = 500_000
_BLANKS = " \t\r\n\x00\x1a\xa0\u2009\u200b\u200e\u200f\u202f\u3000\ufeff"
_FIGURE = re.compile(r"\d+([.,]\d+)*")
_FOOTNOTE = re.compile(
    r"(?i)\s*([#*†©]|\(?\d\)\s|\[\d\]|\(\d+ rows?\)|(data )?(sources?|notes?|quelle|fuente)\b"
    r"|(last )?updated\b|generated\b|exported\b|as of\b)"
)


@dataclass(frozen=True)
class Split:
    """One way to split a sheet into numbered rows. Typed files have no separator."""

    rows: Callable[[], Iterator[Row]]
    separator: str | None


@dataclass(frozen=True)
class Sheet:
    source: str
    splits: list[Split]
    unit: str = "row"
    name: str | None = None  # in a workbook
    siblings: tuple[str, ...] = ()  # the workbook's other sheets


def column_key(name: str) -> str:
    """`Country/Region`, `Country_Region` and `country region` are one column."""
    return "".join(words(name))


class Header:
    def __init__(self, cells: Sequence[str], source: str) -> None:
        self.source = source
        self.names = [cell.strip(_BLANKS) for cell in cells]
        self.given: dict[int, str] = {}  # the roles that the user gave, by position
        self.tags: Sequence[str] = ()  # HXL's, one for each column, if there are any
        self.title = ""  # the text of the rows above it

    @cached_property
    def keys(self) -> list[str]:
        return [column_key(name[:200]) for name in self.names]

    def find(self, *keys: str) -> int | None:
        """The position of the first of these columns that is present."""
        return next((self.keys.index(key) for key in keys if key in self.keys), None)

    def label(self, position: int) -> str:
        """What flags and messages call a column: its name, or its number if it has none."""
        return self.names[position] or f"column {position + 1}"

    def positions_of(self, name: str) -> list[int]:
        """The columns that a user means by this name. Spelling counts only where it must."""
        labels = [self.label(position) for position in range(len(self.names))]
        exact = [position for position, label in enumerate(labels) if label == name]
        key = column_key(name)
        return exact or [i for i, label in enumerate(labels) if key and column_key(label) == key]

    def has(self, *keys: str) -> bool:
        return all(key in self.keys for key in keys)


@dataclass(frozen=True)
class Cells:
    """Text values that can each say where in the file they stand."""

    values: pd.Series
    where: Callable[[int], str]
    separator: str | None = None

    def error(self, position: int, problem: str) -> InputError:
        value = quoted(self.values.iloc[position])
        return InputError(f"{self.where(position)}: {value} {problem}")

    def only(self, rows: np.ndarray | pd.Series) -> "Cells":
        """The same cells, made empty where `rows` is false."""
        return Cells(self.values.where(np.asarray(rows, bool), ""), self.where, self.separator)

    def refuse(self, wrong: np.ndarray | pd.Series, problem: str) -> None:
        """Raise for the first cell that is `wrong`, if there is one."""
        mask = np.asarray(wrong)
        if mask.any():
            raise self.error(int(mask.argmax()), problem)


class Table:
    """The columns of a sheet, held as Arrow strings so that millions of rows stay small."""

    def __init__(
        self,
        sheet: Sheet,
        split: Split,
        header: Header,
        rows: Iterator[Row],
        wanted: Iterable[int] | None = None,
    ) -> None:
        self.source, self.header, self.separator = sheet.source, header, split.separator
        self.sheet, self.has_sibling_sheets = sheet.name, bool(sheet.siblings)
        self._unit = sheet.unit
        self.footnotes: list[int] = []
        self.ends_in_short_row = False
        self.used: set[int] = set()  # the columns that have been read
        self.roles: dict[int, str] = {}  # what a layout says that they are, if it does
        self.guesses: dict[int, str] = {}  # what they seem to be, should it refuse the table
        kept = sorted(set(range(len(header.names)) if wanted is None else wanted))
        chunks: list[list[pa.Array]] = []
        numbers = [np.empty(0, np.int32)]
        data_rows = self._data_rows(rows)
        while chunk := list(islice(data_rows, _CHUNK_CELLS // len(header.names) + 1)):
            numbers.append(np.fromiter(map(itemgetter(0), chunk), np.int32))
            columns = list(zip(*map(itemgetter(1), chunk), strict=True))
            chunks.append([pc.utf8_trim(pa.array(columns[i], pa.string()), _BLANKS) for i in kept])
        self.numbers = np.concatenate(numbers)
        self._columns = {
            position: pa.chunked_array([chunk[i] for chunk in chunks], pa.string())
            for i, position in enumerate(kept)
        }
        self._clashing = self._clashing_columns()

    def __len__(self) -> int:
        return len(self.numbers)

    def where(self, position: int) -> str:
        return f"{self.source}, {self._unit} {self.numbers[position]}"

    def keep(self, rows: np.ndarray | pd.Series) -> None:
        """Drop the rows where `rows` is false."""
        mask = np.asarray(rows, bool)
        if not mask.all():
            self.numbers = self.numbers[mask]
            self._columns = {i: c.filter(pa.array(mask)) for i, c in self._columns.items()}

    def part(self, rows: np.ndarray | pd.Series) -> "Table":
        """Some rows, as a table that can be read without changing this one."""
        part = copy.copy(self)
        part.header = copy.deepcopy(self.header)
        part.used, part.roles, part.guesses = set(self.used), dict(self.roles), dict(self.guesses)
        part.keep(rows)
        return part

    def add_column(self, name: str, text: str) -> None:
        """One that the file does not have, with the same text in every row."""
        self._columns[len(self.header.names)] = pa.chunked_array([pa.repeat(text, len(self))])
        self.header.keys.append(column_key(name))
        self.header.names.append(name)

    def take_reading(self, part: "Table") -> None:
        """Let what a part's columns were read as stand for the whole."""
        self.header, self.used = part.header, part.used
        self.roles, self.guesses = part.roles, part.guesses

    def text(self, *keys: str) -> pd.Series:
        """The first of these columns that is present; all empty if none is."""
        return self.cells(*keys).values

    def cells(self, *keys: str) -> Cells:
        position = self.header.find(*keys)
        if position is None:
            return Cells(pd.Series(pa.repeat("", len(self)), dtype="str"), self.where)
        if position in self._clashing:
            raise InputError(
                f"{self.source}: two different columns are called "
                f"{quoted(self.header.names[position])}. Rename or remove one."
            )
        return self.stacked([position])

    def peek(self, position: int) -> pd.Series:
        """A column's text, without counting the column as read."""
        return pd.Series(self._columns[position], dtype="str")

    def stacked(self, positions: Sequence[int]) -> Cells:
        """These columns, one under another."""
        self.used.update(positions)
        chunks = [chunk for position in positions for chunk in self._columns[position].chunks]

        def where(index: int) -> str:
            column, row = divmod(index, len(self))
            return f"{self.where(row)}, column {quoted(self.header.names[positions[column]])}"

        values = pd.Series(pa.chunked_array(chunks, pa.string()), dtype="str")
        return Cells(values, where, self.separator)

    def _clashing_columns(self) -> set[int]:
        """The columns whose name comes again, over different values."""
        first_with_key: dict[str, int] = {}
        clashing = set()
        for position, column in self._columns.items():
            first = first_with_key.setdefault(self.header.keys[position], position)
            if first != position and not column.equals(self._columns[first]):
                clashing.add(first)
        return clashing

    def _data_rows(self, rows: Iterator[Row]) -> Iterator[Row]:
        names = self.header.names
        width = len(names)
        count = 0
        known_start = ""  # the last first cell that was no footnote; the next is often the same
        for number, cells in rows:
            # Only a row that looks unusual is examined closely, since there may be millions.
            if len(cells) != width or not (cells[0] and cells[-1]) or not cells[0][0].isalnum():
                filled = sum(1 for cell in cells if cell.strip(_BLANKS))
                if not filled:
                    continue
                if self._is_remark(cells, filled):
                    self.footnotes.append(number)
                    continue
                self._refuse_overflow(number, cells)
            elif cells[0] == names[0] and [cell.strip() for cell in cells] == names:
                continue  # files joined end to end repeat their header
            elif width < 6 and cells[0] != known_start:
                if _FOOTNOTE.match(cells[0]):
                    self.footnotes.append(number)
                    continue
                known_start = cells[0]
            self.ends_in_short_row = len(cells) < width
            count += 1
            if count > limits.ROWS:
                limits.check(self.source, count, limits.ROWS, "rows")
            yield number, cells if len(cells) == width else (cells + [""] * width)[:width]

    def _is_remark(self, cells: list[str], filled: int) -> bool:
        """A row that starts like a footnote, or is a sentence or a rule.

        A lone name is data. So is a starred one before dates and numbers, or in a full row with one.
        """
        if cells[0].startswith("*") and filled > 2:
            is_full = filled == len(self.header.names) and any(map(_FIGURE.fullmatch, cells))
            is_prose = any(cell.lstrip()[:1].islower() for cell in cells[1:])
            if (is_full and not is_prose) or not any(map(str.isalpha, "".join(cells[1:]))):
                return False
        first = next(cell for cell in cells if cell.strip(_BLANKS))
        starts_the_row = first is cells[0]
        stands_alone = filled == 1
        if _FOOTNOTE.match(first) and first != "#N/A" and (starts_the_row or stands_alone):
            return True
        if not (starts_the_row and stands_alone):
            return False
        could_be_a_name = 1 <= len(words(first[:200])) <= 3
        return not could_be_a_name

    def _refuse_overflow(self, number: int, cells: list[str]) -> None:
        width = len(self.header.names)
        if any(cell.strip(_BLANKS) for cell in cells[width:]):
            raise InputError(
                f"{self.source}, {self._unit} {number}: it has {len(cells)} cells, but the header "
                f"has {width}. Put quotation marks around a name or number that holds a "
                f"{quoted(self.separator or ',')}."
            )
