"""A disease's parameters, and the transmission rate that they give in a cabin."""

import math
from dataclasses import dataclass
from itertools import permutations

from outbreakgraph.errors import InputError

_SEATS_A_SIDE = 3
_FULL_ROW = (0, 1, 2, 3, 4, 5)
_ROW_WITHOUT_MIDDLE = (0, 2, 3, 5)
SEATS_LEFT_WITHOUT_MIDDLE = len(_ROW_WITHOUT_MIDDLE) / len(_FULL_ROW)
_SEAT_METRES = 0.457
_AISLE_METRES = 0.762
_SEAT_BACK_LEAK = 1 / 4  # the share of the risk that gets past a seat back (Barnett)
_RANGES = {
    "window_days": (1, 365),
    "under_reporting": (0, 1e6),
    "fit_to_fly": (0, 1),
    "traveller_exposure": (0, 100),
    "infectious_days": (0.1, 3650),
    "contact_risk": (0, 1),
    "decay_per_metre": (0, 100),
    "mask_failure": (0, 1),
}


@dataclass(frozen=True)
class Disease:
    """The defaults are COVID-19's, as used by García Moreno et al."""

    __pydantic_config__ = {"extra": "forbid"}  # noqa: RUF012

    name: str = "COVID-19"
    window_days: int = 7
    """Cases reported within this many days stand for the people who are infectious now."""
    under_reporting: float = 10.0
    """Infections for each reported case."""
    fit_to_fly: float = 0.75
    """Discount for the severely ill, who stay home, and for milder, less contagious cases."""
    traveller_exposure: float = 0.5
    """Prevalence among air travellers, as a share of that among all residents."""
    infectious_days: float = 9.0
    """Mean time to recovery, 1/α."""
    contact_risk: float = 0.13
    """Chance of infection at no distance (Chu et al. 2020). With 0, nothing spreads on board."""
    decay_per_metre: float = 0.69
    """That chance halves with each metre (Chu et al. 2020)."""
    mask_failure: float = 0.18
    """The share of transmission that masks let through (Chu et al. 2020)."""

    def __post_init__(self) -> None:
        for field, (low, high) in _RANGES.items():
            value = getattr(self, field)
            if not low <= value <= high:
                raise InputError(f"{field} is {value}, but must be from {low:g} to {high:,.0f}.")

    @property
    def boarding_factor(self) -> float:
        """Infectious share of passengers, for each unit of reported prevalence."""
        return self.under_reporting * self.fit_to_fly * self.traveller_exposure

    @property
    def alpha_per_day(self) -> float:
        return 1 / self.infectious_days

    def cabin_risk(self, *, middle_seat_empty: bool = False) -> float:
        """P_L: the chance of infection without masks, from one's own row and the two beside it."""
        full_row = self._row_risk(_FULL_ROW)
        if middle_seat_empty:
            own_row, occupied = self._row_risk(_ROW_WITHOUT_MIDDLE), SEATS_LEFT_WITHOUT_MIDDLE
        else:
            own_row, occupied = full_row, 1
        return own_row + 2 * _SEAT_BACK_LEAK * occupied * full_row

    def beta_per_day(self, *, masks: bool = True, middle_seat_empty: bool = False) -> float:
        """β = P_L × mask failure × contacts, on one side of the aisle and a row either way."""
        side_by_side = _SEATS_A_SIDE - 1 if middle_seat_empty else _SEATS_A_SIDE
        contacts = side_by_side - 1 + _SEAT_BACK_LEAK * 2 * side_by_side
        unmasked = self.cabin_risk(middle_seat_empty=middle_seat_empty) * contacts
        return unmasked * self.mask_failure if masks else unmasked

    def _row_risk(self, seats: tuple[int, ...]) -> float:
        """The risk from all the others in a row of six, averaged over its occupied seats."""
        metres = [_metres_across(seat) for seat in seats]
        exposure = sum(
            math.exp(-self.decay_per_metre * abs(a - b)) for a, b in permutations(metres, 2)
        )
        return self.contact_risk * exposure / len(seats)


def _metres_across(seat: int) -> float:
    """How far a seat is from the first of its row."""
    aisle = _AISLE_METRES if seat >= _SEATS_A_SIDE else 0
    return seat * _SEAT_METRES + aisle
