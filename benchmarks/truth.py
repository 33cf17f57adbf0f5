"""Counted passengers and journeys, from `truth/` and `field/` in the data folder."""

import pandas as pd

from benchmarks.measure import data
from outbreakgraph.loaders.world.facts import moves_by
from outbreakgraph.places import countries
from outbreakgraph.places.airports import find_airport

JOURNEYS = {"GBR": "united-kingdom", "ZAF": "south-africa", "airport:WUH": "wuhan"}


def both_ways(ends: pd.DataFrame, passengers: pd.Series) -> pd.Series:
    """By unordered pair of the two columns of `ends`."""
    one, other = ends.iloc[:, 0], ends.iloc[:, 1]
    low, high = one.where(one < other, other), other.where(one < other, one)
    return passengers.groupby([low.rename("low"), high.rename("high")]).sum()


def by_airport_pair(codes: pd.DataFrame, passengers: pd.Series) -> pd.Series:
    """Under today's ids, so that an airport's move is nobody's error."""
    moves = moves_by(pd.Timestamp.max)
    ids = {}
    for code in pd.unique(codes.to_numpy().ravel()):
        airport = find_airport(code)
        id_ = airport.id if airport else code
        ids[code] = moves.get(id_, id_)
    return both_ways(codes.map(ids.__getitem__), passengers)


def us_year(year: int) -> pd.Series:
    """The US Department of Transportation's international passengers, by airport pair."""
    rows = pd.read_csv(data() / "truth/passengers/us_international_2015-2020.csv.gz")
    rows = rows[rows["Year"] == year]
    codes = rows[["US_Gateway_AirportCode", "Foreign_Gateway_AirportCode"]]
    return by_airport_pair(codes, rows["Total"])


def us_january_2024() -> pd.Series:
    rows = pd.read_csv(data() / "field/T_T100I_SEGMENT_ALL_CARRIER.csv")
    return by_airport_pair(rows[["ORIGIN", "DEST"]], rows["PASSENGERS"])


def europe_2019() -> pd.Series:
    """Eurostat's passengers by country pair. Where both countries report one, their mean."""
    files = sorted((data() / "truth/passengers").glob("avia_pa*cc.tsv"))
    rows = pd.concat([pd.read_csv(file, sep="\t", keep_default_na=False) for file in files])
    rows = rows[rows["tra_meas"] == "PAS_BRD"].reset_index(drop=True)
    alpha_3 = countries.by_alpha_2() | {"UK": "GBR", "EL": "GRC"}
    ends = rows[["partner", "geo\\time"]].map(alpha_3.get).dropna()
    ends = ends[ends.iloc[:, 0] != ends.iloc[:, 1]]
    passengers = pd.to_numeric(rows["2019"], errors="coerce")[ends.index]
    return (both_ways(ends, passengers) / both_ways(ends, passengers.notna())).dropna()


def journeys_from(origin: str) -> pd.Series:
    """Travellers by country of final destination."""
    rows = pd.read_csv(data() / f"truth/journeys/from-{JOURNEYS[origin]}.csv")
    return rows.set_index("destination")["passengers"].drop(origin, errors="ignore")
