"""The tables that a ministry and an airport keep."""

import pytest

import outbreakgraph as og

AIRPORT = """Month,Destination,Arrivals,Departures,Total
    November 2026,NBO,3000,6000,9000
    November 2026,DXB,1500,900,2400"""
DIRECTIONS = ["passengers=Departures", "passengers_back=Arrivals"]


def test_weeks_that_add_up_to_a_total_are_new_cases_though_they_only_rise(write):
    text = "Country,2026-W45,2026-W46,2026-W47,Total\nUganda,2,5,9,16\nKenya,0,1,3,4"
    read = og.preview(write("weekly.csv", text))
    assert sorted(read["total_cases"]) == [0, 1, 2, 4, 7, 16]


def test_weeks_that_end_on_their_total_are_still_asked_about(write):
    text = "Country,2026-W45,2026-W46,2026-W47,Total\nUganda,2,5,9,9"
    with pytest.raises(og.InputError, match="running totals or new counts"):
        og.preview(write("weekly.csv", text))


def test_an_airports_own_table_takes_its_origin_from_its_name(write):
    read = og.preview(write("EBB MAR.csv", AIRPORT), column=DIRECTIONS, per="month")
    flown = {(row.origin, row.destination): row.passengers for row in read.itertuples()}
    assert flown == {
        ("EBB", "NBO"): 200,
        ("NBO", "EBB"): 100,
        ("EBB", "DXB"): 30,
        ("DXB", "EBB"): 50,
    }


@pytest.mark.parametrize(
    ("name", "asked"),
    [("traffic.csv", "from which airport"), ("EBB.csv", "may count passengers or flights")],
)
def test_what_an_airports_table_leaves_open_is_asked(write, name, asked):
    with pytest.raises(og.InputError, match=asked):
        og.preview(write(name, AIRPORT))


def test_sums_with_separators_still_show_new_cases(write):
    text = 'Country,2026-W45,2026-W46,Total\nUganda,900,"1,200","2,100"\nKenya,-,3,3'
    assert og.preview(write("weekly.csv", text))["total_cases"].max() == 2100


@pytest.mark.parametrize(
    ("title", "departing"),
    [
        ("International passengers by route", 200),
        ("International passengers (thousands)", 200_000),
        ("Routes of more than 1,000 passengers", 200),
    ],
)
def test_a_title_says_that_they_are_passengers_and_in_what_unit(write, title, departing):
    read = og.preview(write("EBB.csv", f'"{title}"\n{AIRPORT}'), per="month")
    assert read["passengers"].max() == departing


def test_a_title_settles_the_directions_of_a_table_with_both_ends_too(write):
    text = "Passengers by route\nOrigin,Destination,Departures,Arrivals\nEBB,NBO,200,180"
    read = og.preview(write("air.csv", text), per="day").set_index("origin")
    assert read["passengers"].to_dict() == {"EBB": 200, "NBO": 180}


def test_a_title_of_passengers_and_flights_settles_nothing(write):
    with pytest.raises(og.InputError, match="may count passengers or flights"):
        og.preview(write("EBB.csv", f"Passengers and aircraft movements\n{AIRPORT}"), per="month")


@pytest.mark.parametrize(
    "table",
    [
        "origin,destination,passengers\nFCO,MAD,365",
        "origin,destination,passengers (thousands)\nFCO,MAD,365",
        "origin,destination,2023,2025\nFCO,MAD,365,365",
        "from,FCO,MAD,CDG\nFCO,,365,365\nMAD,365,,365",
    ],
)
def test_thousands_in_a_title_count_once_in_any_layout(write, table):
    read = og.preview(write("air.csv", f"Air passengers in thousands\n{table}"), per="year")
    assert read["passengers"].tolist() == pytest.approx([1000] * len(read), rel=1e-3)
