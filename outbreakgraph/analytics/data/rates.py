"""Running totals between reports: a count covers the days since the report before it.

1. Between two reports, the total rises evenly.
2. After the latest report, its rate goes on until the next is due, and for a window at least. Then
   the place is unknown. A count of a single day is no rate, and is not carried on.
3. A series' first count covers the days that its file states, or else as many as its second does.
4. A bare first total is of unknown age. It stands for the whole window until the second report.
5. Without hindsight, each day's latest report is the last one by that day, whatever came after.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Matrix = NDArray[np.float64]
Mask = NDArray[np.bool_]
Days = NDArray[np.int64]

_LEEWAY = 8  # a report may be an eighth of its gap late, so that February's lasts through March
_DAYS_A_PLACE = 10_000_000  # more than any span of dates, so that place and day make one sort key


class Window(NamedTuple):
    """Days by places: the totals at a window's two ends, and whether any count speaks for it."""

    opening: Matrix
    closing: Matrix
    is_covered: Mask


def day_numbers(dates: pd.Series | pd.DatetimeIndex) -> Days:
    return dates.to_numpy().astype("datetime64[D]").astype(np.int64)


def days_standing(covered_days: np.ndarray, window_days: int) -> np.ndarray:
    """Rule 2: for how many days a report speaks, its own included."""
    return np.maximum(covered_days + covered_days // _LEEWAY, window_days)


@dataclass(frozen=True)
class Rates:
    """An entry for each report of cases, in order of place and day."""

    places: int
    place: NDArray[np.intp]
    day: Days
    total: np.ndarray
    total_before: np.ndarray
    covered_days: np.ndarray
    """As known on its day, so 1 for a first count whose file states no period."""
    days_to_next: np.ndarray
    """0 for a place's last report."""
    is_first: Mask
    is_bare_total: Mask
    has_stated_days: Mask

    @property
    def are_daily(self) -> bool:
        """Whether every count is of one day, so that the totals as reported say it all."""
        return bool((self.covered_days == 1).all() and not self.total_before[self.is_first].any())

    def in_hindsight(self, days: Days, window_days: int = 1) -> Matrix:
        """Days by places: the totals by every report. NaN before a place's first."""
        latest, has_begun = self._latest(days)
        following = np.minimum(latest + 1, len(self.day) - 1)
        between = self.total[latest] + self._rate(following) * (days[:, None] - self.day[latest])
        carried_on = self._carried_on(latest, days, window_days)
        totals = np.where(self.days_to_next[latest] > 0, between, carried_on)
        return np.where(has_begun, totals, np.nan)

    def day_by_day(self, days: Days, window_days: int = 1) -> Matrix:
        """Days by places: each day's total by the reports up to that day."""
        latest, has_begun = self._latest(days)
        return np.where(has_begun, self._carried_on(latest, days, window_days), np.nan)

    def known_on(self, today: Days, days: Days, window_days: int = 1) -> Matrix:
        """The totals of `days`, each by the reports up to its own `today`, which is no earlier."""
        latest, has_begun = self._latest(today)
        is_after_latest = has_begun & (days[:, None] >= self.day[latest])
        carried_on = self._carried_on(latest, days, window_days)
        return np.where(is_after_latest, carried_on, self.in_hindsight(days, window_days))

    def window(self, days: Days, window_days: int, *, hindsight: bool) -> Window:
        """The windows that end on `days`."""
        latest, has_begun = self._latest(days)
        age = days[:, None] - self.day[latest]
        stands_for_window = self.is_bare_total[latest] & (age < window_days)
        looks_ahead = hindsight & (self.days_to_next[latest] > 0) & ~stands_for_window
        opens = days - window_days
        closing = self.day_by_day(days, window_days)
        opening = self.known_on(days, opens, window_days)
        if hindsight:
            closing = np.where(looks_ahead, self.in_hindsight(days, window_days), closing)
            opening = np.where(looks_ahead, self.in_hindsight(opens, window_days), opening)
        knows_rhythm = looks_ahead | ~self.is_first[latest]
        opening = np.where(np.isnan(opening), self._before_first(opens, knows_rhythm), opening)
        still_stands = age < days_standing(self.covered_days[latest], window_days)
        return Window(
            opening=np.where(has_begun, opening, np.nan),
            closing=np.where(has_begun, closing, np.nan),
            is_covered=has_begun & (looks_ahead | still_stands),
        )

    def states_cases(self, days: Days) -> Mask:
        """Days by places: it reports a total above 0 on that very day."""
        latest, has_begun = self._latest(days)
        return has_begun & (self.day[latest] == days[:, None]) & (self.total[latest] > 0)

    def earlier_cases(self) -> np.ndarray:
        """By place: the part of its first total that its file says is not new."""
        earlier = np.zeros(self.places)
        earlier[self.place[self.is_first]] = self.total_before[self.is_first]
        return earlier

    def _latest(self, days: Days) -> tuple[NDArray[np.intp], Mask]:
        """Days by places: the entry of the last report by then, and whether there is one."""
        places = np.arange(self.places)
        keys = self.place * _DAYS_A_PLACE + self.day
        wanted = places[:, None] * _DAYS_A_PLACE + days
        latest = np.searchsorted(keys, wanted, side="right").T - 1
        has_begun = (latest >= 0) & (self.place[latest] == places)
        return latest.clip(0), has_begun

    def _rate(self, reports: NDArray[np.intp]) -> Matrix:
        return ((self.total - self.total_before) / self.covered_days)[reports]

    def _carried_on(self, latest: NDArray[np.intp], days: Days, window_days: int) -> Matrix:
        """Rule 2. A fall is a correction, and does not go on."""
        covered_days = self.covered_days[latest]
        most_days = np.where(covered_days > 1, days_standing(covered_days, window_days) - 1, 0)
        days_on = np.minimum(days[:, None] - self.day[latest], most_days)
        return self.total[latest] + self._rate(latest).clip(0) * days_on

    def _before_first(self, days: Days, knows_rhythm: Mask) -> Matrix:
        """Rule 3: the totals on days before each place's first report."""
        first = np.searchsorted(self.place, np.arange(self.places)).clip(max=len(self.day) - 1)
        stated_days = self.covered_days[first]
        rhythm_days = np.where(self.has_stated_days[first], stated_days, self.days_to_next[first])
        covered_days = np.where(knows_rhythm, rhythm_days, stated_days).clip(1)
        share_so_far = (1 - (self.day[first] - days[:, None]) / covered_days).clip(0, 1)
        before = self.total_before[first]
        return before + (self.total[first] - before) * share_so_far


def rates_of(reports: pd.DataFrame, places: pd.Index, openings: pd.DataFrame) -> Rates:
    """`openings` has, by place, the day of its `first` report, its `first_new` and `first_days`.

    `reports` need not reach back to that day, and then the oldest is only there for the next's sake.
    """
    known = reports.dropna(subset="total_cases")
    place, day = places.get_indexer(known["place"]), day_numbers(known["date"])
    order = np.argsort(place * _DAYS_A_PLACE + day, kind="stable")
    place, day, total = place[order], day[order], known["total_cases"].to_numpy(float)[order]
    is_oldest = np.diff(place, prepend=-1) != 0
    gap_days = np.where(is_oldest, 0, np.diff(day, prepend=0))

    opening = openings.reindex(places)
    is_first = is_oldest & (day == day_numbers(opening["first"])[place])
    first_new = opening["first_new"].to_numpy(float)[place]
    first_days = np.nan_to_num(opening["first_days"].to_numpy(float))[place]
    before_first = np.nan_to_num(total - first_new).clip(0, total)
    return Rates(
        places=len(places),
        place=place,
        day=day,
        total=total,
        total_before=np.select([is_first, is_oldest], [before_first, total], np.roll(total, 1)),
        covered_days=np.where(is_first, first_days, gap_days).clip(1),
        days_to_next=np.roll(gap_days, -1),
        is_first=is_first,
        is_bare_total=is_first & np.isnan(first_new) & (first_days == 0),
        has_stated_days=is_first & (first_days > 0),
    )
