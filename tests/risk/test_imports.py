"""The forecast of infected travellers, on routes few enough to work by hand."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import outbreakgraph as og
from outbreakgraph.analytics.risk import infections
from outbreakgraph.places import countries
from outbreakgraph.system.phrases import odds, percent, travellers_in_words
from tests.support import column

# Everyone infected is reported, and could fly for 4 + 6 days.
PLAIN = og.Disease(
    name="Plain",
    under_reporting=1,
    traveller_exposure=1,
    incubation_days=4,
    incubation_sd_days=2,
    infectious_days=6,
    report_delay_days=2,
    ill_who_fly=1,
    fatality=0,
)
LEVEL = {"origin": "Italy=7000", "disease": PLAIN, "doubling": np.inf, "date": "2026-03-01"}
PREVALENCE = 7000 / 7 * 10 / countries.population("ITA")


@pytest.fixture
def flights(graph, write):
    routes = "origin,destination,passengers\nFCO,MAD,3000\nMXP,ATH,1000\nEBB,NBO,500"
    og.load(graph, write("air.csv", routes))
    return graph


def to_spain(graph, **changes):
    return og.imports(graph, to="Spain", **LEVEL | changes).iloc[0]


def test_a_level_epidemic_sends_its_prevalence_times_the_passengers(flights):
    result = og.imports(flights, **LEVEL)
    assert list(result.columns[:6]) == ["id", "name", "expected", "low", "high", "probability"]
    expected = column(result, "expected")
    assert expected["ESP"] == pytest.approx(14 * 3000 * PREVALENCE, rel=1e-3)
    assert expected["GRC"] == pytest.approx(expected["ESP"] / 3) and expected["KEN"] == 0
    spain = result.iloc[0]
    assert spain["low"] < 2 and spain["high"] > 14  # wider than chance alone, which gives 2 to 13
    assert spain["probability"] < -np.expm1(-spain["expected"])


def test_growth_is_carried_over_the_delay_and_the_horizon(flights):
    rate = np.log(2) / 14
    # Last week's cases were reported 3 days ago on average, and infected 4 + 2 days before that.
    infected_a_day = 1000 * np.exp(rate * (np.arange(1, 15) + 9))
    days_each_counts = (1 - (1 + rate) ** -4 * np.exp(-6 * rate)) / rate
    by_hand = infected_a_day.sum() * days_each_counts * 3000 / countries.population("ITA")
    assert to_spain(flights, doubling=14)["expected"] == pytest.approx(by_hand, rel=0.03)


def test_closures_screening_and_their_days_apply(flights):
    usual = to_spain(flights)["expected"]
    for scenario, left in [
        (og.Scenario(close=("route:FCO-MAD@25%",)), 0.75),
        (og.Scenario(screening={"Spain": 0.4}), 0.6),
        (og.Scenario(screening={"Greece": 0.4}), 1),
        (og.Scenario(close=("country:ITA",), first_day=8), 0.5),
    ]:
        row = to_spain(flights, scenario=scenario)
        assert (row["baseline"], row["expected"]) == pytest.approx((usual, left * usual))


def test_under_reporting_can_differ_by_place(flights):
    both = LEVEL | {"origin": {"Italy": 700, "Uganda": 700}}
    usual = column(og.imports(flights, **both), "expected")
    raised = column(og.imports(flights, under_reporting="Uganda=5", **both), "expected")
    assert (raised["KEN"], raised["ESP"]) == pytest.approx((5 * usual["KEN"], usual["ESP"]))


def test_a_town_draws_on_its_own_airport_and_people(flights):
    town, country = (
        column(og.imports(flights, **LEVEL | {"origin": f"{place}=700"}), "expected")
        for place in ("Milan", "Italy")
    )
    assert town["GRC"] > 3 * country["GRC"] and town["ESP"] < country["ESP"] / 10


@pytest.mark.parametrize(
    ("wrong", "said"),
    [
        ({"origin": "Kampala"}, "like Kampala=140"),
        ({"origin": "Kampalla=4"}, "Kampala"),
        ({"origin": ["Italy=1", "ITA=2"]}, "Italy twice"),
        ({"origin": "Peru=5"}, "No flight of this network leaves Peru"),
        ({"origin": "Italy=900,000,000"}, "people, fewer than"),
        ({"doubling": 0}, "must be at least"),
        ({"outbreak": "flu"}, "one or the other"),
    ],
)
def test_a_wrong_origin_is_refused_with_its_cause(flights, wrong, said):
    with pytest.raises(og.InputError, match=said):
        og.imports(flights, **LEVEL | wrong)


def test_reports_give_the_growth_and_later_ones_change_nothing(flights, write):
    days = pd.date_range("2026-01-04", periods=8, freq="7D")
    rows = [f"Italy,{day.date()},{500 * 2**week}\n" for week, day in enumerate(days)]
    question = {"date": days[4], "by": "source", "disease": PLAIN}
    results = []
    for known in (rows[:5], rows):
        og.load(flights, write("plain.csv", "place,date,new_cases\n" + "".join(known)))
        results.append(og.imports(flights, **question))
    pd.testing.assert_frame_equal(*results)
    italy = results[0].iloc[0]
    assert (italy["weekly_cases"], italy["doubling_days"]) == (8000, pytest.approx(7, abs=0.7))


def test_deaths_show_where_cases_are_missed():
    disease = replace(PLAIN, fatality=0.01, under_reporting=10)
    totals = np.outer(np.arange(120), [1000, 1000])
    deaths = np.outer(np.arange(120), [100, 300])  # at 1%, of 10,000 and 30,000 infections a day
    factors = infections.under_reporting_by_deaths(totals, deaths, disease)
    assert factors == pytest.approx([10, 30], rel=0.02)


def test_evening_keeps_the_sum_and_never_raises_a_falling_country():
    infected, alike = np.array([100.0, 1, 1]), np.full(3, 1000)
    is_falling = np.array([False, False, True])
    factors = infections.evening_factors(infected, alike, alike, is_falling, og.Disease())
    assert infected @ factors == pytest.approx(102) and factors[0] < factors[2] == 1 < factors[1]


def test_an_outbreak_knows_its_disease(flights, write):
    file = write("cases.csv", "place,date,new_cases\nUganda,2026-03-01,60\nUganda,2026-03-08,70")

    def risk(outbreak, **more):
        result = og.risk(flights, outbreak=outbreak, **more)
        return result["risk"].max(), any("is not known" in note for note in result.attrs["notes"])

    og.load(flights, file, outbreak="ebola-2026")
    og.load(flights, file, outbreak="ours", disease="ebola")
    og.load(flights, file, outbreak="fever")
    ebola, covid = (risk("fever", disease=name)[0] for name in ("ebola", "covid-19"))
    assert risk("ebola-2026") == risk("ours") == (ebola, False)
    assert risk("fever") == (covid, True) and covid != ebola


def test_a_briefing_from_a_headline_is_in_words_and_warns_of_the_land_border(flights, tmp_path):
    question = {"origin": "Kampala=140", "disease": "ebola", "to": "Kenya"}
    html = og.report(flights, output=tmp_path / "kenya.html", **question).read_text("utf-8")
    text = re.sub(r"(?s)<(script|style).*?</\1>|<[^>]+>", " ", html)
    assert re.search(
        r"about a 1 in \d+ chance that an infected traveller will reach Kenya", text[:400]
    )
    assert "air travel is usually the lesser route" in text[:700]
    assert not re.search(r"\de-\d|µ|--|\bnan\b|Middle seat", text)


def test_chances_and_numbers_are_said_as_people_say_them():
    assert [odds(chance) for chance in (7e-5, 0.0021, 0.05, 0.5, 0.97)] == [
        "under 1 in 10,000",
        "1 in 500",
        "1 in 20",
        "1 in 2",
        "97 in 100",
    ]
    assert [percent(share) for share in (0, 4e-4, 0.0123)] == ["0.0%", "<0.1%", "1.2%"]
    said = travellers_in_words("Peru", 14, expected=1234.5, low=310, high=4321, probability=1)
    assert "About 1,200 infected" in said and "between 310 and 4,300" in said
