"""Dates, in any usual spelling. A column is read as a whole, so one clear date settles the rest."""

import datetime as dt
import re
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from outbreakgraph.loaders.reader.numbers import MISSING
from outbreakgraph.loaders.reader.table import Cells
from outbreakgraph.places.names import words

_MONTH_NAMES = """
    january janvier janv januar januari janner enero ene gennaio gen janeiro
    february fevrier fev fevr februar februari febrero febbraio fevereiro
    march mars marz mrz maerz marzo marco maart mrt
    april avril avr abril abr aprile
    may mai mayo maggio mag maio mei
    june juin juni junio giugno giu junho
    july juillet juil juli julio luglio lug julho
    august aout augustus agosto ago
    september sept septembre septiembre settembre set setembro
    october octobre oktober okt octubre ottobre ott outubro out
    november novembre noviembre novembro
    december decembre dezember dez diciembre dic dicembre dezembro
"""
MONTHS = {
    name: number
    for number, line in enumerate(_MONTH_NAMES.strip().splitlines(), 1)
    for name in [line.split()[0][:3], *line.split()]
}
_IGNORED_WORD = re.compile(
    r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|de|of|[nr]d|th|saint"
)
_TIME = re.compile(
    r"(?i)(?:[T\s,]+|\s+at\s+)(?P<hours>\d{1,2}):(?P<minutes>\d{2})(:(?P<seconds>\d{2})([.,]\d+)?)?"
    r"\s*(?P<half_of_day>[ap]\.?m\.?)?\s*(Z|UTC|GMT)?"
    r"\s*((?P<zone_sign>[+-])(?P<zone_hours>\d{2})(:?(?P<zone_minutes>\d{2}))?)?$"
)
_NUMERIC = re.compile(
    r"(\d{1,4})\s*([-/. 年년_–‐‑])\s*(\d{1,2})\s*[-/. 月월_–‐‑]\s*(\d{1,4})[日일.]?"
)
_SECONDS_A_DAY = 86_400
_SPREADSHEET_EPOCH = dt.date(1899, 12, 30)
YEARS = range(1900, 2101)


class _Readings(NamedTuple):
    """What a text means under each order of day, month and year; None where it is no date."""

    dmy: dt.date | None
    mdy: dt.date | None
    ymd: dt.date | None


def is_date(text: str) -> bool:
    return any(_readings(text))


def only_date(text: str) -> dt.date | None:
    """The day that a text names, if it can name only one."""
    readings = _readings(text)
    days = {readings.dmy, readings.mdy} - {None}
    return days.pop() if len(days) == 1 else None


def dates(
    cells: Cells, order: str | None = None, usual: str | None = None
) -> NDArray[np.datetime64]:
    """The cells as days, NaT where one is empty.

    `order` is the user's word on the order of day and month. `usual` is the publisher's habit,
    which counts only where the dates themselves do not settle it.
    """
    codes, distinct = pd.factorize(cells.values)
    found = {
        i: _readings(text)
        for i, text in enumerate(distinct.tolist())
        if text.lower() not in MISSING
    }
    for i, readings in found.items():
        if not any(readings):
            cells.refuse(codes == i, "is not a date. Write it like 2020-02-22.")
    order = order or _order(found, usual, cells, codes)
    days = np.full(len(distinct), np.datetime64("NaT"), "datetime64[D]")
    for i, readings in found.items():
        day = getattr(readings, order)
        if day is None:
            cells.refuse(codes == i, f"is not a date in the order {order}, which the others have.")
        days[i] = day
    return days[codes]


def moments(cells: Cells, order: str | None = None) -> pd.Series:
    """The cells as times in UTC. Millions of ISO times are read at once; the rest, by parts."""
    text = cells.values
    times = pd.to_datetime(text, format="ISO8601", utc=True, errors="coerce").dt.tz_localize(None)
    times = times.astype("datetime64[us]")
    rest = np.flatnonzero(times.isna() & (text != ""))
    if len(rest):
        odd = text.iloc[rest]
        days = dates(Cells(odd, lambda i: cells.where(rest[i])), order)
        times.iloc[rest] = days + np.array([_seconds(value) for value in odd], "timedelta64[s]")
    return times


def _seconds(text: str) -> int:
    """The time of day that a text holds, in seconds after midnight UTC."""
    if re.fullmatch(r"\d{10}(\d{3})?", text):  # Unix time
        return int(text[:10]) % _SECONDS_A_DAY
    if re.fullmatch(r"\d{5}[.,]\d+", text):  # a spreadsheet's day number, and a part of a day
        return round(float("0." + text[6:]) * _SECONDS_A_DAY)
    time = _TIME.search(text)
    if time is None:
        return 0
    hours = int(time["hours"])
    if time["half_of_day"]:
        hours %= 12
        if time["half_of_day"].lower().startswith("p"):
            hours += 12
    zone_minutes = int(time["zone_hours"] or 0) * 60 + int(time["zone_minutes"] or 0)
    if time["zone_sign"] == "-":
        zone_minutes = -zone_minutes
    minutes = hours * 60 + int(time["minutes"]) - zone_minutes
    return minutes * 60 + int(time["seconds"] or 0)


def _order(found: dict[int, _Readings], usual: str | None, cells: Cells, codes: np.ndarray) -> str:
    """The column's order of day, month and year. It is an error if two would differ and both fit."""
    unclear = {i: readings for i, readings in found.items() if len(set(readings)) > 1}
    if not unclear:
        return "dmy"
    _refuse_half_converted(found, unclear, cells, codes)
    orders = _likeliest_orders(list(unclear.values()))
    if usual in orders:
        return usual
    for i, readings in unclear.items():
        meanings = {getattr(readings, order) for order in orders} - {None}
        if len(meanings) > 1:
            either = " or ".join(f"{day.day} {day:%B %Y}" for day in sorted(meanings))
            flags = " or ".join(f"--date-order {order}" for order in orders)
            cells.refuse(codes == i, f"could be {either}. Say which with {flags}.")
    return orders[0]


def _likeliest_orders(unclear: list[_Readings]) -> list[str]:
    """The orders under which the fewest of these texts are no date."""
    days = {
        order: [getattr(readings, order) for readings in unclear] for order in _Readings._fields
    }
    fewest_failures = min(found.count(None) for found in days.values())
    orders = [order for order in days if days[order].count(None) == fewest_failures]
    # A two-digit year comes first so rarely that it counts only where it packs the dates closer.
    year_last = [order for order in orders if order != "ymd"]
    if any(_span(days[order]) <= _span(days["ymd"]) for order in year_last):
        return year_last
    return orders


def _refuse_half_converted(
    found: dict[int, _Readings], unclear: dict[int, _Readings], cells: Cells, codes: np.ndarray
) -> None:
    """A spreadsheet of the other habit converts 2/1/20 wrongly, and leaves 1/22/20 as text."""
    clear = {i: readings.dmy for i, readings in found.items() if i not in unclear and readings.dmy}
    if not clear or any(day.day > 12 for day in clear.values()):
        return
    if any(readings.dmy and readings.mdy for readings in unclear.values()):
        return
    text = [readings.dmy or readings.mdy for readings in unclear.values()]
    swapped = {i: day.replace(month=day.day, day=day.month) for i, day in clear.items()}
    if _span([*text, *swapped.values()]) < _span([*text, *clear.values()]):
        cells.refuse(
            codes == next(i for i in clear if clear[i] != swapped[i]),
            "seems to have had its day and month swapped by a spreadsheet, which left other dates "
            "as text. Load the file as it was before, or keep it as it is with --date-order.",
        )


def _span(days: list[dt.date | None]) -> int:
    known = [day for day in days if day]
    return (max(known) - min(known)).days if known else 0


def _readings(text: str) -> _Readings:
    text = _TIME.sub("", re.sub(r"""^'|^="(.*)"$""", r"\1", text[:60])).strip()
    numeric = _NUMERIC.fullmatch(text)
    if numeric is None:
        day = _coded(text) or _spelled(text)
        return _Readings(dmy=day, mdy=day, ymd=day)
    first, separator, second, third = numeric.groups()
    if len(first) > 2:  # it can only be the year
        day = _day(year=first, month=second, day=third)
        return _Readings(dmy=day, mdy=day, ymd=day)
    day_first = _day(year=third, month=second, day=first)
    month_first = _day(year=third, month=first, day=second)
    year_first = _day(year=first, month=second, day=third) if len(third) <= 2 else None
    if separator == "." and day_first:  # the dotted form is day first wherever it is usual
        month_first = None
    return _Readings(dmy=day_first, mdy=month_first, ymd=year_first)


def _coded(text: str) -> dt.date | None:
    """20200222, a spreadsheet's day number, Unix time, or an ISO week as its last day."""
    if re.fullmatch(r"\d{8}", text):
        return _day(text[:4], text[4:6], text[6:])
    if re.fullmatch(r"[3-5]\d{4}([.,]\d+)?", text):
        return _SPREADSHEET_EPOCH + dt.timedelta(int(text[:5]))
    if re.fullmatch(r"[12]\d{9}(\d{3})?", text):
        return dt.datetime.fromtimestamp(int(text[:10]), dt.UTC).date()
    week = re.fullmatch(r"(?i)(\d{4})[- ]?W(\d{1,2})", text)
    if week and int(week[1]) in YEARS:
        with suppress(ValueError):
            return dt.date.fromisocalendar(int(week[1]), int(week[2]), 7)
    return None


def _spelled(text: str) -> dt.date | None:
    """22 February 2020, Feb 22nd 2020, 22Feb2020, 22-Feb-20."""
    spaced = re.sub(r"(?<=\d)(?=\D)|(?<=\D)(?=\d)", " ", text).replace(".", " ")
    parts = [word for word in words(spaced) if not _IGNORED_WORD.fullmatch(word)]
    digits = [part for part in parts if part.isdecimal()]
    months = [MONTHS[part] for part in parts if part in MONTHS]
    if (len(parts), len(digits), len(months)) != (3, 2, 1):
        return None
    year, day = digits if len(digits[0]) == 4 else digits[::-1]
    return _day(year, str(months[0]), day)


def _day(year: str, month: str, day: str) -> dt.date | None:
    full = int(year)
    if len(year) == 2:
        full += 2000 if full < 70 else 1900
    with suppress(ValueError, OverflowError):
        if full in YEARS:
            return dt.date(full, int(month), int(day))
    return None
