"""What time a count covers where only its date is given: by --per, or by the dates' rhythm."""

import pandas as pd

from outbreakgraph.errors import InputError
from outbreakgraph.loaders.cases.measures import Count
from outbreakgraph.loaders.cases.periods import covering, rhythm
from outbreakgraph.loaders.layout import Options, Tidy
from outbreakgraph.loaders.reading import DoubtError, Flag
from outbreakgraph.system.phrases import quoted

_DAY = pd.Timedelta(days=1)
_WEEK = 7 * _DAY


def period_of_dates(days: pd.Series, tidy: Tidy, options: Options, *, are_new: bool) -> str | None:
    """The period that each date stands for, if it stands for more than itself."""
    if options.per in ("day", "period"):
        return None
    if options.per:
        return options.per
    per = rhythm(days) if are_new else None
    if per and (covering(days, per)["last"] != days).any():
        tidy.notes.append(
            f"Warning: every date is the first of a {per}, so each count is read as that {per}'s, "
            "and dated by its last day. If it runs up to its date, use --per day."
        )
    return per


def is_rolling(source: str, count: Count, rows: pd.DataFrame, options: Options) -> bool:
    """Whether each day's number is the sum of the week that ends on it."""
    if count.heading.kind not in ("weekly", "monthly") or options.per == "day":
        return False
    gaps = rows.sort_values("date").groupby("series")["date"].diff().dropna()
    if gaps.empty or gaps.median() > 3 * _DAY:
        return False
    if count.heading.kind == "weekly" and (gaps == _DAY).all():
        if options.per == "week":
            return True
        raise DoubtError(
            f"{source}: {quoted(count.name)} is given every day, so it seems to be a rolling sum "
            "of seven days. If so, use --per week. If each number is one day's, use --per day.",
            [Flag("per", "week")],
        )
    raise InputError(
        f"{source}: {quoted(count.name)} seems to be a rolling sum, whose rows overlap. Give "
        "running totals, or one row for each period. If the rows do not overlap, use --per day."
    )


def unrolled(rows: pd.DataFrame) -> pd.DataFrame:
    """Daily counts whose sums over seven days are the given ones."""
    rows = rows.sort_values("date", kind="stable")
    totals = rows.groupby([rows["series"], rows["date"].dt.day_of_week])["value"].cumsum()
    new = totals - totals.groupby(rows["series"]).shift(fill_value=0)
    is_first = ~rows["series"].duplicated()
    return rows.assign(value=new, first=rows["date"].mask(is_first, rows["date"] - _WEEK + _DAY))


def as_periods(source: str, rows: pd.DataFrame, per: str) -> pd.DataFrame:
    ends = covering(rows["date"], per)
    rows = rows.assign(first=ends["first"], date=ends["last"])
    refuse_overlaps(source, rows, f" So its rows are not a {per}'s each: leave out --per.")
    return rows


def refuse_overlaps(source: str, rows: pd.DataFrame, advice: str) -> None:
    """A shared boundary is no overlap, nor is the week in which a series turns to months."""
    ordered = rows.sort_values("date", kind="stable")
    before = ordered.groupby("series")[["first", "date", "row"]].shift()
    length, length_before = (ends["date"] - ends["first"] for ends in (ordered, before))
    is_staggered = (before["first"] < ordered["first"]) & (before["date"] < ordered["date"])
    is_turn = is_staggered & ((length > 2 * length_before) | (length_before > 2 * length))
    overlaps = (ordered["first"] < before["date"]) & ~is_turn
    if overlaps.any():
        row, other = ordered.loc[overlaps, "row"].iloc[0], before.loc[overlaps, "row"].iloc[0]
        raise InputError(
            f"{source}, row {other:.0f} and {row}: their periods overlap, and cases would count "
            f"twice.{advice}"
        )
