"""With flights of no length, risk is passengers × 3.75 × new cases / population, by hand."""

import math

import pandas as pd
import pytest

import outbreakgraph as og
from tests.support import column

ITALY, FRANCE, SPAIN = 3.75 * 800 / 60e6, 3.75 * 140 / 70e6, 3.75 * 40 / 50e6


def notes(frame):
    return " ".join(frame.attrs["notes"])


@pytest.mark.parametrize(
    ("choice", "expected"),
    [
        ({}, {"ESP": 1400 * ITALY + 2000 * FRANCE, "FRA": 600 * ITALY, "ITA": 1000 * SPAIN}),
        (
            {"by": "airport", "to": "Spain"},
            {"MAD": 1000 * ITALY + 2000 * FRANCE, "BCN": 400 * ITALY},
        ),
        ({"by": "source", "to": "airport:MAD"}, {"ITA": 1000 * ITALY, "FRA": 2000 * FRANCE}),
        (
            {"by": "route", "to": "Catalonia", "flights": "all"},
            {"FCO-BCN": 400 * ITALY, "MAD-BCN": 5000 * SPAIN},
        ),
        (
            {"by": "airline", "to": "España"},
            {"IB": 1000 * ITALY, "VY": 400 * ITALY, "AF": 2000 * FRANCE},
        ),
        ({"flights": "domestic"}, {"ESP": 5000 * SPAIN}),
    ],
)
def test_each_grouping_equals_the_hand_calculation(small, choice, expected):
    result = og.risk(small, **choice)
    assert list(result)[:5] == ["id", "name", "risk", "share", "rank"]
    assert list(result["id"]) == list(expected)
    assert column(result, "risk") == pytest.approx(expected)
    assert result["rank"].tolist() == list(range(1, len(expected) + 1))
    assert result["share"].sum() == pytest.approx(1)


def test_an_origin_with_no_report_is_named_and_not_taken_for_zero(small):
    result = og.risk(small, to="Spain")
    assert result["coverage"][0] == pytest.approx(3400 / 3700)
    assert "Germany. Their risk is unknown" in notes(result)


def test_a_range_is_its_days_one_by_one(small):
    days = pd.date_range("2020-02-15", "2020-02-28")
    together = og.risk(small, start=days[0], end=days[-1], by="route")
    alone = pd.concat([og.risk(small, date=day, by="route") for day in days], ignore_index=True)
    assert together["date"].unique().tolist() == days.tolist()
    pd.testing.assert_frame_equal(together.drop(columns="date"), alone)


def test_a_first_total_counts_as_new_with_a_note_while_it_is_in_the_window(small):
    early = og.risk(small, date="2020-02-21", to="country:FRA")
    assert early["risk"][0] == pytest.approx(600 * 3.75 * 200 / 60e6)
    assert "first total of Italy" in notes(early)
    assert "first total" not in notes(og.risk(small))


@pytest.mark.parametrize(
    ("choice", "message"),
    [
        ({"to": "FRA"}, r"ambiguous. Write country:FRA \(France\) or airport:FRA"),
        ({"to": "Spian"}, "Did you mean Spain"),
        ({"to": "Peru"}, "No flight .* lands in Peru"),
        ({"date": "2021-01-01"}, "from 2020-02-15 to 2020-02-22"),
        ({"date": "03/04/2020"}, "not a clear date"),
        ({"start": "2020-02-22", "end": "2020-02-20"}, "is after"),
        ({"by": "city"}, "one of country, airport"),
        ({"outbreak": "x"}, "Choose flu"),
        ({"disease": "missing.toml"}, "missing.toml"),
    ],
)
def test_a_bad_argument_says_what_would_do(small, choice, message):
    with pytest.raises(og.InputError, match=message):
        og.risk(small, **choice)


def shares(graph, write, cases, origins):
    """The reported prevalence that each origin's passengers carry, for a million people."""
    routes = "origin,destination,passengers,minutes\n" + "".join(
        f"{o},AKL,1000000,0\n" for o in origins
    )
    og.load(
        graph,
        [write("c.csv", "place,date,total_cases,population\n" + cases), write("r.csv", routes)],
    )
    result = og.risk(graph, by="route")
    return {id_[:3]: round(risk / 3.75, 6) for id_, risk in column(result, "risk").items()}, notes(
        result
    )


def test_an_airport_draws_on_its_province_and_the_others_on_the_rest_of_the_country(graph, write):
    cases = "Hubei,2020-02-01,900,1000000\nChina,2020-02-01,1000,11000000"
    assert shares(graph, write, cases, ["WUH", "PEK", "HKG"])[0] == {"WUH": 900, "PEK": 10}


def test_a_province_alone_says_nothing_of_the_rest_of_its_country(graph, write):
    found, said = shares(graph, write, "Hubei,2020-02-01,900,1000000", ["WUH", "PEK"])
    assert found == {"WUH": 900} and "China. Their risk is unknown" in said


def test_a_province_with_no_airport_joins_the_nearest_one(graph, write):
    cases = (
        "Hubei,2020-02-01,100,1000000\nHunan,2020-02-01,500,2000000\nBeijing,2020-02-01,7,1000000"
    )
    assert shares(graph, write, cases, ["WUH", "PEK"])[0] == {"WUH": 200, "PEK": 7}


def test_counties_add_up_to_their_states_catchment(graph, write):
    cases = '"King County, WA",2020-02-01,50,\n"Pierce County, WA",2020-02-01,27,'
    assert shares(graph, write, cases, ["SEA"])[0] == {"SEA": 10}  # 7.7 million live there


def test_prevalence_is_floored_at_none_and_capped_at_everyone(graph, write):
    cases = "Italy,2020-02-01,200,100\nItaly,2020-02-08,190,100\nMalta,2020-02-08,90,100"
    assert shares(graph, write, cases, ["FCO", "MLA"])[0] == {"MLA": round(1e6 / 3.75, 6), "FCO": 0}


def test_late_reports_still_give_the_weeks_sum(graph, write):
    cases = "".join(
        f"Italy,2020-02-{d:02},{n},1000000\n" for d, n in [(1, 10), (2, 20), (8, 20), (9, 60)]
    )
    assert shares(graph, write, cases, ["FCO"])[0] == {"FCO": 40}


def test_a_place_with_no_population_is_asked_for_one(graph, write):
    found, said = shares(
        graph, write, "Lombardy,2020-02-01,600,\nItaly,2020-02-01,600,60000000", ["MXP"]
    )
    assert found == {"MXP": 10}
    assert "Warning: no population is known for Lombardy" in said and "population column" in said


def test_seats_load_factor_duration_and_disease_all_count(graph, write):
    og.load(
        graph,
        [
            write("c.csv", "place,date,total_cases,population\nItaly,2021-02-22,60,60000000"),
            write("r.csv", "origin,destination,seats,minutes\nFCO,JFK,200,600"),
            write(
                "lf.csv",
                "Date,Global,Asia Pacific,Europe\n15/2/2020,0.9,0.7,0.5\n15/3/2020,0.1,0.1,0.1",
            ),
        ],
    )
    growth = math.exp((0.253 - 1 / 9) * 600 / 1440)
    assert og.risk(graph)["risk"][0] == pytest.approx(100 * 3.75e-6 * growth, rel=3e-4)
    assert "2020-02 for 2021-02" in notes(og.risk(graph))
    other = og.risk(
        graph,
        disease=write("ebola.toml", "under_reporting = 2\ncontact_risk = 0\ninfectious_days = 10"),
    )
    assert other["risk"][0] == pytest.approx(100 * 0.75e-6 * (1 - 0.1 / 1440) ** 600)
    assert "Disease: ebola" in notes(other)
    with pytest.raises(
        og.InputError, match=r'no key called "under_reportng". Did you mean under_reporting'
    ):
        og.risk(graph, disease=write("typo.toml", "under_reportng = 2"))
