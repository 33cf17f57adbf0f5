"""The sheets of one workbook are loaded together only where they are parts of one series."""

from itertools import combinations

import pandas as pd

from outbreakgraph.loaders.cases.headings import heading
from outbreakgraph.loaders.layout import Options, Tidy
from outbreakgraph.loaders.reader.table import Sheet
from outbreakgraph.loaders.reading import DoubtError, Flag, ReadingError
from outbreakgraph.loaders.series import MEASURES
from outbreakgraph.system.phrases import listed, quoted


def with_choice_of_sheets(
    error: ReadingError, sheet: Sheet, read: list[Tidy], options: Options
) -> ReadingError:
    """The refusal of one sheet of several says how to do without it. `read` are those before it."""
    if options.sheets or not sheet.siblings:
        return error
    own_guess = error.guess if isinstance(error, DoubtError) else []
    if own_guess and (not read or own_guess[0].name == "counts"):
        return error
    others = listed((Flag("sheet", name) for name in sheet.siblings), most=20, last="or")
    guess = [Flag("sheet", str(tidy.reading.sheet)) for tidy in read[:1]]
    return DoubtError(
        f"{error} To read only other sheets, use {others}.",
        guess,
        is_likely=len(read) == 1,
        readings=error.tables,
    )


def refuse_rival_sheets(file: str, tables: list[Tidy]) -> None:
    sheets = [tidy for tidy in tables if tidy.kind == "cases" and tidy.reading.sheet]
    for one, other in combinations(sheets, 2):
        if reason := _rivalry(one, other):
            names = listed(quoted(tidy.reading.sheet) for tidy in (one, other))
            flags = [Flag("sheet", str(tidy.reading.sheet)) for tidy in sheets]
            raise DoubtError(
                f"{file}: the sheets {names} {reason}. Load one at a time, each as its own "
                f"outbreak, with {listed(flags, most=20, last='or')}.",
                flags[:1],
                readings=[tidy.reading for tidy in sheets],
            )


def _rivalry(one: Tidy, other: Tidy) -> str | None:
    diseases = [heading(str(tidy.reading.sheet)).diseases for tidy in (one, other)]
    if all(diseases) and diseases[0] != diseases[1]:
        return "are of different diseases"
    if not one.places.keys() & other.places.keys():
        return None
    for measure in MEASURES:
        first, second = _series(one, measure), _series(other, measure)
        if first is None or second is None:
            continue
        both = pd.concat([first, second], axis=1, join="inner")
        if first.name == second.name and (both.iloc[:, 0] != both.iloc[:, 1]).any():
            return f"give different {measure} for one place and day"
        if both.empty and _interleave(first, second):
            return f"both give {measure} of one place, for days that alternate"
    return None


def _series(tidy: Tidy, measure: str) -> pd.Series | None:
    for column in (f"total_{measure}", f"new_{measure}"):
        if column in tidy.frame:
            return tidy.frame.set_index(["place", "date"])[column].dropna()
    return None


def _interleave(first: pd.Series, second: pd.Series) -> bool:
    one, other = (
        counts.reset_index().groupby("place")["date"].agg(["min", "max"])
        for counts in (first, second)
    )
    one, other = one.align(other, join="inner", axis=0)
    return bool(((one["min"] < other["max"]) & (other["min"] < one["max"])).any())
