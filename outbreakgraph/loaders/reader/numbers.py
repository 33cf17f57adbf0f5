"""Numbers, with any decimal mark and digit grouping."""

import math
import re
import unicodedata

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from outbreakgraph.loaders.reader.table import Cells

MISSING = {
    "", "-", "--", "–", "—", ".", "..", "...", "?", "\\n", "na", "n/a", "n.a.", "#n/a", "nan",
    "<na>", "nat", "null", "none", "unknown", "nd", "n.d.",
}  # fmt: skip
_LARGEST = 1e12
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,3})?", re.ASCII)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)  # 1,234: a thousand, or about one?
_GROUPED = re.compile(
    r"(?P<whole>[+-]?\d{1,3}(?P<group>[., '’_])(?:\d{2,3}(?P=group))*\d{3})"
    r"(?:(?!(?P=group))(?P<mark>[.,])(?P<fraction>\d+))?",
    re.ASCII,
)


def numbers(
    cells: Cells, decimal: str | None = None, *, whole: bool = False
) -> NDArray[np.float64]:
    """The cells as numbers, NaN where one is empty. `whole` is for counts of people.

    A value such as 1.234 is read by the other values of its column, or as the only whole number
    that it can be. Where nothing settles it, the error names `--decimal`.
    """
    codes, distinct = pd.factorize(cells.values)
    values = np.full(len(distinct), np.nan)
    marks: set[str] = set()
    either: dict[int, str] = {}
    for i, text in enumerate(distinct.tolist()):
        if text.isdecimal() and len(text) < 13:
            values[i] = int(text)
            continue
        text = _tidy(text)
        if text in MISSING:
            continue
        if _EITHER.fullmatch(text):
            either[i] = text
        elif parsed := _parse(text):
            values[i], marks_shown = parsed
            marks.update(marks_shown)
        else:
            cells.refuse(codes == i, "is not a number.")
    if either:
        mark = decimal or _decimal_mark(marks, list(either.values()), values, cells, whole)
        if mark is None:
            cells.refuse(
                codes == next(iter(either)),
                "could have a decimal mark or a thousands separator. "
                "Say which is the decimal mark with --decimal . or --decimal ,",
            )
        for i, text in either.items():
            before, separator, after = text[:-4], text[-4], text[-3:]
            values[i] = float(f"{before}.{after}" if separator == mark else before + after)
    cells.refuse((np.abs(values) > _LARGEST)[codes], "is too large.")
    if whole:
        cells.refuse((values % 1 > 0)[codes], "is not a whole number.")
    return values[codes]


def small_numbers(cells: Cells) -> NDArray[np.float64]:
    """Degrees, shares and percentages: below 1,000, so a point or comma is the decimal mark."""
    values = cells.values.str.replace(",", ".").str.removesuffix("%")
    return numbers(Cells(values, cells.where), ".")


def _tidy(text: str) -> str:
    text = re.sub(r"""^'|^="(.*)"$""", r"\1", text[:60])  # how spreadsheets mark a cell as text
    text = re.sub(r"(?<=\d)\s*([*†‡¹²³]+|\[\w\])$", "", text)
    return unicodedata.normalize("NFKC", text).replace("−", "-").lower().strip()


def _parse(text: str) -> tuple[float, str] | None:
    """The value, and the decimal mark that its spelling shows to be in use, if any."""
    plain = text.replace(",", ".")
    if _PLAIN.fullmatch(plain):
        value = float(plain)
        return (value, "".join(set(text) & {".", ","})) if math.isfinite(value) else None
    if found := _GROUPED.fullmatch(text):
        digits = found["whole"].replace(found["group"], "")
        mark = found["mark"] or {".": ",", ",": "."}.get(found["group"], "")
        return float(f"{digits}.{found['fraction'] or 0}"), mark
    return None


def _decimal_mark(
    marks: set[str], either: list[str], others: NDArray[np.float64], cells: Cells, whole: bool
) -> str | None:
    """The decimal mark of the column: "none" if it has only thousands, None if that is unclear.

    `marks` are those that its other values show. `either` are its values such as 1,234.
    """
    used = {text[-4] for text in either}
    if len(marks) == 1:
        return marks.pop()
    if marks or len(used) > 1:
        return None
    if used == {","} and cells.separator in (",", None):
        return "."
    could_be_padded = np.isnan(others).all() and all(text.endswith("000") for text in either)
    return "none" if whole and not could_be_padded else None
