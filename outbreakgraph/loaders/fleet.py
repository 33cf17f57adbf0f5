"""How many seats an aircraft has, and who carries no passengers."""

import re
import tomllib
from functools import cache
from pathlib import Path
from statistics import fmean
from typing import Any

import pandas as pd

DEFAULT_SEATS = 150.0  # where the type is not given: a single-aisle jet
_FREIGHT_NAME = re.compile(r"(?i)cargo|freight")


class Fleet:
    """The built-in facts, overridden by loaded tables of aircraft and airlines."""

    def __init__(self, aircraft: pd.DataFrame, airlines: pd.DataFrame) -> None:
        self._seats = aircraft.set_index("id")["seats"].dropna().to_dict()
        self._icao_type = aircraft.set_index("id")["icao"].dropna().to_dict()
        self.iata_airline = airlines.set_index("id")["iata"].dropna().to_dict()
        self.without_passengers = freight_operators() | {
            id_
            for id_, name in zip(airlines["id"], airlines["name"], strict=True)
            if _FREIGHT_NAME.search(str(name))
        }

    def seats(self, types: str) -> float:
        """The mean over the passenger types listed: 0 for freighters, NaN if none is known."""
        each = [self._seats_of(code) for code in types.split()]
        known = [seats for seats in each if seats is not None]
        if not known:
            return float("nan")
        with_passengers = [seats for seats in known if seats]
        return fmean(with_passengers) if with_passengers else 0.0

    def _seats_of(self, code: str) -> float | None:
        if code in self._seats:
            return self._seats[code]
        if code in _facts()["freighters"].split():
            return 0.0
        icao = self._icao_type.get(code)
        family, typical = _built_in().get(code) or _built_in().get(icao or "") or (None, None)
        if not icao and len(code) == 3:
            icao = family  # with no table of types loaded, 320 still takes the seats of A320
        return self._seats.get(icao, typical)


def freight_operators() -> set[str]:
    """The callsign prefixes of freight, business-jet and military operators."""
    return set(_facts()["no_passengers"].split())


def point_to_point_airlines() -> set[str]:
    """IATA's codes of the airlines that sell few connecting tickets."""
    return set(_facts()["point_to_point"].split())


@cache
def _facts() -> dict[str, Any]:
    return tomllib.loads((Path(__file__).parent / "data" / "aviation.toml").read_text("utf-8"))


@cache
def _built_in() -> dict[str, tuple[str, float]]:
    """For each code, the first code of its group and the group's seats."""
    groups = _facts()["seats"].items()
    return {
        code: (codes.split()[0], float(seats)) for codes, seats in groups for code in codes.split()
    }
