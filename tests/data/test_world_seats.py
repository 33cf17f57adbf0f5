"""The recipe of the network `world`, on a few invented routes."""

import pandas as pd
import pytest

from outbreakgraph.analytics.travel import airspace, seats
from outbreakgraph.loaders.world import callsigns, facts
from outbreakgraph.loaders.world.archives import StandingData
from outbreakgraph.places import countries
from outbreakgraph.places.airports import find_airport

# All under 200 km apart, where an aircraft is taken to have 90 seats.
AIRPORTS = pd.DataFrame(
    {"country": list("AABC"), "latitude": 0.0, "longitude": [0, 0.3, 0.6, 0.9]},
    ["A1", "A2", "B1", "C1"],
)


def table(columns, *rows):
    return pd.DataFrame(rows, columns=columns.split())


def as_dict(frame, *keys):
    return frame.set_index([*seats.PAIR, *keys])["seats"].to_dict()


def test_an_airline_that_churns_its_callsigns_gets_no_more_seats_for_it():
    services = table(
        "operator origin destination callsigns",
        ("FEW", "A1", "B1", 1e4),
        ("LOT", "A1", "C1", 1e5),
        ("FEW", "A1", "A2", 1.0),
        ("LOT", "A1", "A2", 10.0),
    )
    counted = table("origin destination seats", ("A1", "B1", 9e5), ("A1", "C1", 9e5))
    found = seats.service_seats(services, counted, AIRPORTS)["seats"]
    assert found.tolist() == pytest.approx([9e5, 9e5, 90, 90], rel=0.01)


def test_a_new_route_takes_its_seats_from_within_its_airports_totals():
    counted = table("origin destination seats", ("A1", "B1", 100.0), ("B1", "A1", 100.0))
    services = table(
        "origin destination seats is_new",
        ("A1", "C1", 5.0, True),
        ("C1", "A1", 5.0, True),
        ("B1", "A2", 50.0, False),
    )
    found = as_dict(seats.recent_international(counted, services, AIRPORTS))
    expected = {("A1", "B1"): 65, ("B1", "A1"): 65, ("A1", "C1"): 35, ("C1", "A1"): 35}
    assert found == pytest.approx(expected, rel=1e-3)


def test_domestic_seats_carry_the_countrys_passengers():
    services = table("origin destination seats", ("A1", "A2", 135.0), ("A1", "B1", 999.0))
    listed = table("origin destination", ("A2", "A1"))
    found = as_dict(seats.domestic(services, listed, {"A": 0.365}, AIRPORTS))
    assert found == pytest.approx({("A1", "A2"): 750 / 0.826, ("A2", "A1"): 250 / 0.826})


def test_a_pairs_seats_are_shared_among_its_airlines_and_none_is_lost():
    pairs = table("origin destination seats", ("A1", "B1", 1000.0), ("A1", "C1", 70.0))
    services = table(
        "origin destination airline seats",
        ("A1", "B1", "XX", 30.0),
        ("A1", "B1", "YY", 10.0),
        ("A1", "B1", "ZZ", 0.1),
    )
    assert as_dict(seats.among_airlines(pairs, services), "airline") == pytest.approx(
        {("A1", "B1", "XX"): 750, ("A1", "B1", "YY"): 250, ("A1", "C1", ""): 70}
    )


def test_a_restriction_splits_a_route_both_ways_and_leaves_the_others():
    day = pd.Timestamp
    routes = table("origin destination", ("B1", "A2"), ("A1", "A2"), ("C1", "B1")).assign(
        seats=100.0, first=day("2024-01-01"), last=day("2024-12-31")
    )
    restrictions = table(
        "between other first last open",
        ({"A"}, {"B"}, day("2024-03-01"), day("2024-03-31"), 0.2),
        ({"airport:C1"}, set(), day("2020-01-01"), day("2024-06-30"), 0),
    )
    found = airspace.restricted(routes, restrictions, AIRPORTS["country"])
    assert {(r.origin, f"{r.first:%m-%d} {r.last:%m-%d}", r.seats) for r in found.itertuples()} == {
        ("A1", "01-01 12-31", 100),
        ("B1", "01-01 02-29", 100),
        ("B1", "03-01 03-31", 20),
        ("B1", "04-01 12-31", 100),
        ("C1", "07-01 12-31", 100),
    }


def test_only_passenger_airlines_that_still_fly_both_ways_give_services():
    operators = table(
        "code name iata is_scheduled",
        ("AAA", "Alpha", "A1", True),
        ("BBB", "Beta Cargo", "B1", True),
        ("CCC", "Gamma", "C1", True),
    ).set_index("code")

    def commit(*rows):
        return StandingData(table("callsign operator stops", *rows), operators, {"OLD": "Z"})

    old = [("AAA1", "AAA", "X-Y-OLD"), ("CCC1", "CCC", "X-Y-X")]
    new = [("AAA2", "AAA", "Z-Y"), ("AAA3", "AAA", "Z-Y"), ("BBB1", "BBB", "X-Y-X")]
    found = callsigns.recent_services(
        commit(*old, *new), commit(*old), lambda code: code if len(code) == 1 else None
    )
    assert found[["origin", "destination", "airline", "callsigns"]].values.tolist() == [
        ["Y", "Z", "A1", 1.5],
        ["Z", "Y", "A1", 1.5],
    ]


def test_every_place_in_the_tables_of_facts_exists_and_every_restriction_has_its_source():
    rules = facts.restrictions()
    names = set().union(*rules["between"], *rules["other"], facts.facts()["domestic_millions"])
    names |= {f"airport:{move['to']}" for move in facts.facts()["moved"].values()}
    for name in names:
        code = name.removeprefix("airport:")
        assert name in countries.countries() or find_airport(code).id == code
    assert all(row["source"] for row in facts.facts()["restrictions"])
