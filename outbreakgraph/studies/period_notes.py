"""The note that says which periods of routes a result used, and how far they are from its dates."""

import numpy as np
import pandas as pd

from outbreakgraph.graph.route_periods import OPEN_END, OPEN_START, is_undated
from outbreakgraph.system.phrases import counted

_DAYS_IN_A_YEAR = 365
_MOST_PERIODS_NAMED = 3


def period_notes(periods: pd.DataFrame, days: pd.DatetimeIndex, is_used: np.ndarray) -> list[str]:
    """One note, or none if no route has a period. `is_used` is days by periods."""
    if is_undated(periods).all():
        return []
    sentences = []
    farthest_days = 0
    for carried_from, layer in periods.groupby("carried_from"):
        subject = f"Traffic carried over from {carried_from}" if carried_from else "Traffic"
        dated = layer[~is_undated(layer)]
        if dated.empty:
            subject = subject if carried_from else "The network's own traffic"
            sentences.append(f"{subject} has no period, and holds on every day.")
            continue
        used = _main_periods(dated, days, is_used[:, dated.index])
        sentences.append(f"{subject} is that of {_described(used)}.")
        farthest_days = max(farthest_days, used["days_late"].abs().max())
    note = " ".join(sentences)
    return [f"Warning: {note}" if farthest_days > _DAYS_IN_A_YEAR else note]


def _main_periods(
    periods: pd.DataFrame, days: pd.DatetimeIndex, is_used: np.ndarray
) -> pd.DataFrame:
    """For each day, the period that most of its routes have.

    `days_late` is how long after that period the day is: negative before it, and 0 within it.
    """
    main = periods.iloc[(is_used * periods["routes"].to_numpy()).argmax(axis=1)]
    wanted = days.to_numpy("datetime64[D]")
    first, last = main["first"].to_numpy("datetime64[D]"), main["last"].to_numpy("datetime64[D]")
    nearest = np.minimum(np.maximum(wanted, first), last)
    return main.assign(days_late=(wanted - nearest).astype(int))


def _described(used: pd.DataFrame) -> str:
    by_period = used.groupby(["first", "last"])["days_late"]
    if by_period.ngroups > _MOST_PERIODS_NAMED:
        return _summarised(used, by_period.ngroups)
    return "; and of ".join(
        f"{_span(first, last)}, which {_distances(days_late, len(used))}"
        for (first, last), days_late in by_period
    )


def _summarised(used: pd.DataFrame, period_count: int) -> str:
    periods = f"{period_count:,} periods in {_span(used['first'].min(), used['last'].max())}"
    outside = used.loc[used["days_late"] != 0, "days_late"].abs()
    if outside.empty:
        return f"{periods}, which hold these dates"
    return f"{periods}; the nearest is {_days(outside)} from {_dates(len(outside), len(used))}"


def _distances(days_late: pd.Series, day_count: int) -> str:
    """How a period lies to the dates that use it, out of `day_count` in all."""
    early, late = -days_late[days_late < 0], days_late[days_late > 0]
    held_count = int((days_late == 0).sum())
    phrases = []
    if len(early):
        phrases.append(f"begins {_days(early)} after {_dates(len(early), day_count)}")
    if held_count:
        phrases.append(f"holds {_dates(held_count, day_count)}")
    if len(late):
        phrases.append(f"ends {_days(late)} before {_dates(len(late), day_count)}")
    return " and ".join(phrases)


def _days(distances: pd.Series) -> str:
    farthest = counted(distances.max(), "day")
    if distances.min() == distances.max():
        return farthest
    return f"{distances.min():,} to {farthest}"


def _dates(count: int, day_count: int) -> str:
    if day_count == 1:
        return "this date"
    return "these dates" if count == day_count else f"{count:,} of these dates"


def _span(first: pd.Timestamp, last: pd.Timestamp) -> str:
    """`1 January to 31 December 2019`."""
    first_day, last_day = f"{first.day} {first:%B %Y}", f"{last.day} {last:%B %Y}"
    if first == OPEN_START and last == OPEN_END:
        return "all"
    if first == OPEN_START:
        return f"the time up to {last_day}"
    if last == OPEN_END:
        return f"the time from {first_day}"
    if first == last:
        return last_day
    if first.year == last.year:
        return f"{first.day} {first:%B} to {last_day}"
    return f"{first_day} to {last_day}"
