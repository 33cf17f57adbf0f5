"""The model of journeys on small and on random networks, with no database."""

import math
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from outbreakgraph.analytics.risk.scenario import Closure, Measures, flown
from outbreakgraph.studies import journey_store
from outbreakgraph.studies.journeys import travel_on, trips_on

KM_A_DEGREE = 6371 * math.pi / 180


def network(points, rows):
    """`points` gives each airport's country, latitude and longitude."""
    airports = pd.DataFrame(points.values(), list(points), ["country", "latitude", "longitude"])
    routes = pd.DataFrame(rows, columns=["origin", "destination", "airline", "passengers"])
    for end in ("origin", "destination"):
        routes[end] = airports.index.get_indexer(routes[end])
    passengers = routes["passengers"].astype(float)
    routes = routes.assign(passengers=passengers, flow=passengers, seats=passengers / 0.8)
    return routes.assign(minutes=60.0), airports


def random_network(seed, size=12, density=0.3):
    """With one-way routes, dead ends, empty flights, and a month unlike the usual one."""
    random = np.random.default_rng(seed)
    points = {
        f"A{i}": (f"C{random.integers(4)}", random.uniform(-30, 60), random.uniform(-20, 90))
        for i in range(size)
    }
    rows = [("A0", "A1", "AA", 100)] + [
        (a, b, airline, random.lognormal(5, 2) * (random.random() > 0.05))
        for a in points
        for b in points
        for airline in ("AA", "FR", "")
        if a != b and random.random() < density / 2
    ]
    routes, airports = network(points, rows)
    routes["passengers"] *= random.uniform(0.3, 1.2, size)[routes["origin"]]
    return routes, airports


def ways(travel, travellers=None):
    """The travellers of each journey, by its airports."""
    ids = travel.airports.index.to_numpy()
    legs = {end: travel.legs[end].to_numpy() for end in ("origin", "destination")}
    travellers = travel.journeys.travellers if travellers is None else travellers
    found = {}
    for used, count in zip(travel.journeys.legs.T, travellers, strict=True):
        used = used[used >= 0]
        assert legs["destination"][used[:-1]].tolist() == legs["origin"][used[1:]].tolist()
        found[tuple(ids[[legs["origin"][used[0]], *legs["destination"][used]]])] = count
    return found


def on_each_leg(found):
    loads = Counter()
    for way, count in found.items():
        for leg in zip(way, way[1:], strict=False):  # noqa: RUF007
            loads[leg] += count
    return loads


def of_each_trip(found):
    trips = Counter()
    for way, count in found.items():
        trips[way[0], way[-1]] += count
    return trips


def passengers_by_leg(routes, airports):
    ends = [airports.index[routes[end]] for end in ("origin", "destination")]
    return routes.groupby(ends)["passengers"].sum().to_dict()


def closing(*closures, rebook=0.5):
    return Measures(closures, {}, {}, masks=True, middle_seat_empty=False, rebook=rebook)


@given(st.integers(0, 10**6))
@settings(max_examples=40)
def test_journeys_fill_every_leg_exactly_and_make_sense(seed):
    routes, airports = random_network(seed)
    found = ways(travel_on(routes, airports))
    assert on_each_leg(found) == pytest.approx(passengers_by_leg(routes, airports), abs=1e-7)
    assert min(found.values()) >= 0
    for way in found:
        countries = airports["country"][list(way)].tolist()
        assert len(set(way)) == len(way) <= 4
        assert countries[0] != countries[-1] or len(set(countries)) == 1


@given(st.integers(0, 10**6), st.sampled_from([0, 0.3, 1]), st.sampled_from([0.4, 1]))
@settings(max_examples=40)
def test_no_closure_adds_travellers_to_a_trip_or_to_a_closed_flight(seed, rebook, fraction):
    routes, airports = random_network(seed)
    kinds = [
        Closure("country", ("C0", "C1"), fraction),
        Closure("airport", ("A2",), 1),
        Closure("route", ("A0", "A1"), fraction),
        Closure("airline", ("AA",), fraction),
    ]
    measures = closing(*(c for i, c in enumerate(kinds) if (seed + 1) >> i & 1), rebook=rebook)
    travel = travel_on(routes, airports)
    before, after = ways(travel), ways(travel, travel.travellers_under(measures))
    usual_trips = of_each_trip(before)
    for trip, count in of_each_trip(after).items():
        assert 0 <= count <= usual_trips[trip] * (1 + 1e-9)
    allowed = passengers_by_leg(flown(routes, airports, measures), airports)
    for leg, count in on_each_leg(after).items():
        if rebook == 0 or allowed[leg] == 0:
            assert count <= allowed[leg] + 1e-7


LINE = {name: (name, 0, 30 * i) for i, name in enumerate("ABCD")}


def test_one_stop_on_a_straight_line_is_as_worked_by_hand():
    """With P on both legs and a weight of wP, the factor x has x + w x² = 1, and P(1 − x) connect."""
    km = 60 * KM_A_DEGREE
    w = 85 * (1 / 11) * km / (km + 6000)
    x = (math.sqrt(1 + 4 * w) - 1) / (2 * w)
    found = ways(travel_on(*network(LINE, [("A", "B", "XX", 200), ("B", "C", "XX", 200)])))
    assert found == pytest.approx(
        {("A", "B"): 200 * x, ("B", "C"): 200 * x, ("A", "B", "C"): 200 * (1 - x)}, rel=1e-3
    )


def test_a_place_three_flights_away_is_reached():
    rows = [("A", "B", "XX", 200), ("B", "C", "XX", 200), ("C", "D", "XX", 200)]
    found = ways(travel_on(*network(LINE, rows)))
    assert 0 < found["A", "B", "C", "D"] < found["A", "B", "C"]


def test_one_airlines_hub_passes_on_more_than_the_same_airport_with_many_or_low_cost_ones():
    def passed_on(airline_of):
        points = {"H": ("H", 0, 0)} | {
            f"S{i}": (f"S{i}", 5 * (i // 2) - 20, 30 if i % 2 else -30) for i in range(16)
        }
        rows = [
            (*ends, airline_of(i), 300)
            for i in range(16)
            for ends in (("H", f"S{i}"), (f"S{i}", "H"))
        ]
        found = ways(travel_on(*network(points, rows)))
        return sum(count for way, count in found.items() if len(way) > 2) / (16 * 300)

    assert passed_on(lambda i: "QR") > 1.5 * passed_on(lambda i: f"X{i}")
    assert passed_on(lambda i: "QR") > 4 * passed_on(lambda i: "FR")


def test_those_turned_away_rebook_only_on_flights_that_no_closure_touches():
    rows = [("A", "B", "XX", 200), ("B", "C", "XX", 200), ("A", "C", "YY", 100)]
    travel = travel_on(*network(LINE, rows))
    through = ways(travel)["A", "B", "C"]

    def after(*closures):
        found = ways(travel, travel.travellers_under(closing(*closures, rebook=0.3)))
        return [found["A", "C"], found["A", "B", "C"]]

    nonstop, feeder = Closure("route", ("A", "C"), 1), Closure("airline", ("XX",), 1)
    assert after(nonstop) == pytest.approx([0, through + 30])
    assert after(nonstop._replace(fraction=0.5)) == pytest.approx([50, through + 15])
    assert after(feeder) == pytest.approx([100 + 0.3 * through, 0])
    assert after(nonstop, feeder) == [0, 0]


def test_a_large_networks_journeys_are_kept_and_a_damaged_file_is_made_again(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.setenv("OUTBREAKGRAPH_CACHE", str(tmp_path))
    routes, airports = random_network(0, size=90)

    def in_a_new_process():
        journey_store.JOURNEYS._memory.clear()
        travellers = travel_on(routes, airports).journeys.travellers
        return travellers.tolist(), "Working out" in capsys.readouterr().err

    first, was_solved = in_a_new_process()
    assert was_solved and in_a_new_process() == (first, False)
    (file,) = (tmp_path / "journeys").iterdir()
    file.write_bytes(file.read_bytes()[:1000])
    assert in_a_new_process() == (first, True)
    routes["flow"] *= np.linspace(1, 2, len(routes))
    assert in_a_new_process()[1]


def test_kept_trips_follow_the_days_passengers_and_flying_times(tmp_path, monkeypatch):
    monkeypatch.setenv("OUTBREAKGRAPH_CACHE", str(tmp_path))
    routes, airports = random_network(0, size=90)
    routes["minutes"] = 60
    usual = trips_on(routes, airports)
    journey_store.TRIPS._memory.clear()
    assert trips_on(routes, airports).travellers.tolist() == usual.travellers.tolist()
    emptier = trips_on(routes.assign(passengers=routes["passengers"] / 2), airports)
    assert emptier.travellers == pytest.approx(usual.travellers / 2)
    slower = trips_on(routes.assign(minutes=120), airports)
    assert slower.minutes == pytest.approx(2 * usual.minutes, abs=1)
