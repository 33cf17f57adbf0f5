"""What lists of tracked flights have in common: a callsign, a type and two times."""

import numpy as np
import pandas as pd

from outbreakgraph.loaders.flights import LONGEST_MINUTES, codes
from outbreakgraph.loaders.layout import Tidy

_SHORTEST_MINUTES = 10


def operators(callsigns: pd.Series) -> pd.Series:
    """An airline flies as three letters and a number. Any other callsign is a registration."""
    callsigns = callsigns.str.upper()
    return codes(callsigns.str[:3].where(callsigns.str.match(r"[A-Z]{3}\d"), ""))


def marketing_codes(flight_numbers: pd.Series) -> pd.Series:
    numbers = flight_numbers.str.upper()
    return codes(numbers.str[:2].where(numbers.str.match(r"([A-Z][A-Z\d]|\d[A-Z]) ?\d"), ""))


def tracked_flights(frame: pd.DataFrame, departure: pd.Series, minutes: pd.Series) -> Tidy:
    """`frame` has the ends, date, airline, number and aircraft. Its key is `callsign`."""
    tidy = Tidy("flights", rows=len(frame))
    # Tracking that lost the aircraft gives no usable time; the distance will stand in.
    frame["minutes"] = minutes.where(minutes.between(_SHORTEST_MINUTES, LONGEST_MINUTES))
    clock = (departure.dt.hour * 100 + departure.dt.minute).fillna(0).astype(np.int16)
    frame["key"] = frame.pop("callsign").str.upper() + " " + clock.astype("str").str.zfill(4)
    lacks_an_end = (frame["origin"] == "") | (frame["destination"] == "")
    frame = _without(tidy, frame, lacks_an_end, "with no origin or no destination")
    frame = _without(tidy, frame, frame["date"].isna(), "with no date")
    tidy.frame = _without(tidy, frame, frame["airline"] == "", "of private or freight aircraft")
    return tidy


def _without(tidy: Tidy, frame: pd.DataFrame, rows: pd.Series, reason: str) -> pd.DataFrame:
    tidy.leave_out(rows, reason)
    return frame[~rows]
