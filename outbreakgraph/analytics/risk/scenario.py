"""What-if: a scenario as the user states it, and its effect on flights and boarders."""

import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from outbreakgraph.analytics.data.counts import Matrix
from outbreakgraph.analytics.risk.catchments import Catchments
from outbreakgraph.analytics.risk.disease import Disease
from outbreakgraph.analytics.risk.imported import Boarding, boarding
from outbreakgraph.errors import InputError
from outbreakgraph.system.phrases import quoted

_SEATS_LEFT_WITHOUT_MIDDLE = 4 / 6
_CLOSURE = re.compile(
    r"(?is)\s*(country|airport|route|airline)\s*:\s*([^@]*?[^@\s])\s*(?:@\s*(\d*\.?\d+)\s*(%?)\s*)?"
)


@dataclass(frozen=True)
class PlaceChange:
    """Set a number of people, or scale the present one.

    `infected` is the cases reported within the disease's window, before any under-reporting.
    """

    __pydantic_config__ = {"extra": "forbid"}  # noqa: RUF012

    susceptible: float | None = None
    infected: float | None = None
    recovered: float | None = None
    scale_susceptible: float | None = None
    scale_infected: float | None = None
    scale_recovered: float | None = None

    def __post_init__(self) -> None:
        given = {name: value for name, value in asdict(self).items() if value is not None}
        for name, value in given.items():
            if not 0 <= value <= 1e12:
                raise InputError(f"{name} is {value}, but must be 0 or more, and finite.")
            if f"scale_{name}" in given:
                raise InputError(f"give {name} or scale_{name}, not both.")


@dataclass(frozen=True)
class Scenario:
    """A set of measures. Its fields are the keys of a scenario file."""

    __pydantic_config__ = {"extra": "forbid"}  # noqa: RUF012

    name: str = ""
    close: tuple[str, ...] = ()
    """Each like `country:ITA`, `country:ITA-ESP` or `airport:WUH@50%`."""
    occupancy: dict[str, float] = field(default_factory=dict)
    """The share of seats filled on flights that leave each country."""
    places: dict[str, PlaceChange] = field(default_factory=dict)
    masks: bool = True
    middle_seat_empty: bool = False

    def __post_init__(self) -> None:
        close = (self.close,) if isinstance(self.close, str) else tuple(self.close)
        object.__setattr__(self, "close", close)
        for closure in close:
            parse_closure(closure)
        for country, share in self.occupancy.items():
            if not 0 <= share <= 1:
                raise InputError(f"the occupancy of {country} is {share}, but must be from 0 to 1.")

    def to_toml(self) -> str:
        """The text of a scenario file."""
        import tomli_w

        fields, usual = asdict(self), asdict(Scenario())
        fields["places"] = {
            place: {name: value for name, value in change.items() if value is not None}
            for place, change in fields["places"].items()
        }
        return tomli_w.dumps({key: value for key, value in fields.items() if value != usual[key]})


class Closure(NamedTuple):
    """`ends` is one name or id, or for one direction, an origin and a destination."""

    kind: str
    ends: tuple[str, ...]
    fraction: float

    def __str__(self) -> str:
        share = "" if self.fraction == 1 else f"@{self.fraction * 100:.10g}%"
        return f"{self.kind}:{'-'.join(self.ends)}{share}"


def parse_closure(text: str) -> Closure:
    if not (found := _CLOSURE.fullmatch(text)):
        raise InputError(
            f"{quoted(text)} is not a closure. Write country:ITA, country:ITA-ESP, airport:WUH, "
            "route:FCO-MAD or airline:IB, with @50% after it to close a part."
        )
    fraction = float(found[3] or 1) / (100 if found[4] else 1)
    if fraction > 1:
        raise InputError(f"{quoted(text)} closes more than everything. Write @0.5 or @50%.")
    return Closure(found[1].lower(), (found[2],), fraction)


@dataclass(frozen=True)
class Measures:
    """A scenario whose names have all become ids."""

    closures: tuple[Closure, ...]
    occupancy: Mapping[str, float]
    places: Mapping[str, PlaceChange]
    masks: bool
    middle_seat_empty: bool


def closed(legs: pd.DataFrame, airports: pd.DataFrame, closure: Closure) -> np.ndarray:
    """Which legs a closure touches."""
    if closure.kind == "airline":
        return (legs["airline"] == closure.ends[0]).to_numpy()
    labels = airports["country"] if closure.kind == "country" else airports.index
    leaves = np.asarray(labels == closure.ends[0])[legs["origin"]]
    arrives = np.asarray(labels == closure.ends[-1])[legs["destination"]]
    return leaves | arrives if len(closure.ends) == 1 else leaves & arrives


def flown(legs: pd.DataFrame, airports: pd.DataFrame, measures: Measures) -> pd.DataFrame:
    """The same legs with the passengers that are left. Closures that overlap multiply."""
    seats = legs["seats"].to_numpy()
    occupancy = airports["country"].map(measures.occupancy).to_numpy(float)[legs["origin"]]
    passengers = np.where(np.isnan(occupancy), legs["passengers"], seats * occupancy)
    if measures.middle_seat_empty:
        passengers = np.minimum(passengers, seats * _SEATS_LEFT_WITHOUT_MIDDLE)
    still_open = np.ones(len(legs))
    for closure in measures.closures:
        still_open[closed(legs, airports, closure)] *= 1 - closure.fraction
    return legs.assign(passengers=passengers * still_open, flow=legs["flow"] * still_open)


def boarding_under(measures: Measures, catchments: Catchments, disease: Disease) -> Boarding:
    for group, share in (("infected", "prevalence"), ("recovered", "recovered")):
        edited = _edited(getattr(catchments, share), group, measures, catchments)
        catchments = replace(catchments, **{share: edited})  # type: ignore[arg-type]
    usual = boarding(catchments, disease)
    susceptible = _edited(usual.susceptible, "susceptible", measures, catchments)
    return replace(
        usual,
        susceptible=np.minimum(susceptible, 1 - np.nan_to_num(usual.infectious)),
        beta_per_day=disease.beta_per_day(
            masks=measures.masks, middle_seat_empty=measures.middle_seat_empty
        ),
    )


def _edited(shares: Matrix, group: str, measures: Measures, catchments: Catchments) -> Matrix:
    """A country's number is spread as the present one is, or evenly if that is none.

    Countries go first, so that a change to one of their provinces has the last word.
    """
    places, shares = catchments.places, shares.copy()
    for id_ in sorted(measures.places, key=lambda id_: places.at[id_, "kind"] != "country"):
        change = measures.places[id_]
        within = np.asarray((places.index == id_) | (places["country"] == id_))
        if (factor := getattr(change, f"scale_{group}")) is not None:
            shares[:, within] *= factor
        if (number := getattr(change, group)) is not None:
            counts = catchments.stands_alone[:, within] | (places.index[within] == id_)
            people = np.where(counts, catchments.population[:, within], np.nan).clip(0)
            present = np.nansum(people * shares[:, within], axis=1, keepdims=True)
            everyone = np.nansum(people, axis=1, keepdims=True)
            if not everyone.all():
                raise InputError(
                    f"{places.at[id_, 'name']} has no known population, so its {group} cannot be "
                    "set. Load a table with the columns place and population."
                )
            scaled = shares[:, within] * number / np.where(present > 0, present, 1)
            shares[:, within] = np.where(present > 0, scaled, number / everyone)
    return shares.clip(0, 1)
