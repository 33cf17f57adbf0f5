"""Text files: their encoding, and their rows under each possible separator."""

import codecs
import csv
import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from outbreakgraph.errors import InputError
from outbreakgraph.loaders.reader import limits, typed
from outbreakgraph.loaders.reader.table import Row, Sheet, Split

_SEPARATORS = ",;\t|^ "
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
]
_CODE_PAGES = [
    "cp1252", "mac_roman", "cp850", "cp1250", "cp1254", "cp1251", "gb18030", "cp932", "cp949",
]  # fmt: skip
_SMALL_BYTES = 2_000_000
_HEAD_BYTES = 65_536
_MOST_LINE_BREAKS_IN_A_ROW = 20


class UnclosedQuoteError(InputError):
    pass


def text_sheet(path: Path, source: str, encoding: str | None) -> Sheet:
    """A file that does not mark its encoding is read once in each likely code page.

    Names must match exactly, so a wrong code page gives an unknown place, not a wrong one.
    """
    with path.open("rb") as stream:
        head = stream.read(_HEAD_BYTES)
    is_utf8 = _scan(path, source)
    encodings = [_checked(encoding)] if encoding else _encodings(path, head, is_utf8)
    opening = head.decode(encodings[0], "replace").lstrip("\ufeff\ufffd \t\r\n\x1a")
    if not opening and len(head) < _HEAD_BYTES:
        raise InputError(f"{source}: the file is empty.")
    if re.match(r"(?i)<(!doctype|html|head|body|\?xml|!--)", opening):
        raise InputError(f"{source}: this is a web page, not a table. Save the raw file instead.")
    if re.match(r"\{|\[\s*[\[{\]]", opening):
        return typed.json_sheet(path, source, encodings[0])
    if "\x00" in opening.rstrip("\x00"):
        raise InputError(
            f"{source}: this is not a table. Use CSV, TSV, xlsx, JSON or Parquet, plain or packed "
            "with gzip or zip."
        )
    return Sheet(
        source,
        [
            Split(partial(_rows, path, source, encoding, separator), separator)
            for separator in _SEPARATORS
            for encoding in encodings
        ],
    )


def _checked(encoding: str) -> str:
    try:
        b"a".decode(encoding, "replace")
    except (LookupError, UnicodeError):
        raise InputError(
            f"There is no encoding called {encoding!r}. Try utf-8 or cp1252."
        ) from None
    return encoding


def _scan(path: Path, source: str) -> bool:
    """Hold the file to the limits before any row is parsed, and say whether it is UTF-8."""
    decoder = codecs.getincrementaldecoder("utf-8")()
    is_utf8, feeds, returns = True, 0, 0
    with path.open("rb") as stream:
        stream.seek(1 if stream.read(2) == b'\xff"' else 0)  # the World Bank's damaged mark
        while block := stream.read(limits.LINE_BYTES + 1):
            feeds, returns = feeds + block.count(b"\n"), returns + block.count(b"\r")
            limits.check(source, max(feeds, returns) - 1, limits.ROWS, "rows")
            try:
                if is_utf8:
                    decoder.decode(block)
            except UnicodeDecodeError:
                is_utf8 = False
    unfinished_letter, _ = decoder.getstate()
    return is_utf8 and not unfinished_letter


def _encodings(path: Path, head: bytes, is_utf8: bool) -> list[str]:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return [encoding]
    if head.count(0) > len(head) / 4:
        return ["utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"]
    if is_utf8:
        return ["utf-8"]
    if path.stat().st_size > _SMALL_BYTES:
        return _CODE_PAGES[:1]
    import charset_normalizer

    guess = charset_normalizer.from_path(path).best()
    guessed = [guess.encoding] if guess and not guess.encoding.startswith("utf") else []
    return list(dict.fromkeys([*_CODE_PAGES, *guessed, "utf-8"]))


def _rows(path: Path, source: str, encoding: str, separator: str) -> Iterator[Row]:
    reader = csv.reader(_lines(path, source, encoding), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            if reader.line_num > number + _MOST_LINE_BREAKS_IN_A_ROW:
                raise csv.Error
            yield number, cells
            number = reader.line_num + 1
    except (csv.Error, UnicodeError):
        raise UnclosedQuoteError(
            f"{source}, row {number}: a quotation mark is never closed, or a cell is far too long."
        ) from None


def _lines(path: Path, source: str, encoding: str) -> Iterator[str]:
    with path.open(encoding=encoding, errors="replace", newline="") as stream:
        read_line = partial(stream.readline, limits.LINE_BYTES + 1)
        first = re.sub(r'^(\ufeff|\ufffd|ï»¿|ÿ(?="))+', "", read_line())
        limits.check(source, len(first), limits.LINE_BYTES, "characters in a row")
        yield first
        for line in iter(read_line, ""):
            if len(line) > limits.LINE_BYTES:
                limits.check(source, len(line), limits.LINE_BYTES, "characters in a row")
            yield line
