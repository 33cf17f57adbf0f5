import io

import pytest

import outbreakgraph as og
from outbreakgraph.graph.transactions import View
from tests.risk.test_risk import FRANCE, ITALY
from tests.support import column, contents

TO_SPAIN = 1400 * ITALY + 2000 * FRANCE


@pytest.mark.parametrize(
    ("scenario", "risk", "lost"),
    [
        ('close = ["country:ITA"]', 2000 * FRANCE, 1400),
        ('close = ["country:Italy-Spain@25%"]', 1050 * ITALY + 2000 * FRANCE, 350),
        ('close = ["country:ESP-ITA"]', TO_SPAIN, 0),
        ('close = ["airport:MAD"]', 400 * ITALY, 3300),
        ('close = ["route:FCO-BCN", "airline:af"]', 1000 * ITALY, 2400),
        ('close = ["airport:FCO@0.5", "airline:IB@0.5"]', 450 * ITALY + 2000 * FRANCE, 950),
        ("[occupancy]\nItaly = 0.4", 700 * ITALY + 2000 * FRANCE, 700),  # 0.8 of seats are filled
        ("middle_seat_empty = true", TO_SPAIN * (2 / 3) / 0.8, 3700 / 6),
        ("[places.Italy]\nscale_infected = 3", 4200 * ITALY + 2000 * FRANCE, 0),
        ("[places.FRA]\ninfected = 0", 1400 * ITALY, 0),
    ],
)
def test_each_measure_equals_the_hand_calculation(small, write, scenario, risk, lost):
    spain = og.risk(small, to="Spain", scenario=write("s.toml", scenario)).iloc[0]
    assert spain[["risk", "baseline", "change", "passengers_lost"]].tolist() == pytest.approx(
        [risk, TO_SPAIN, risk - TO_SPAIN, lost]
    )


def test_a_closure_changes_ranks_and_nothing_that_is_stored(small):
    before = contents(small)
    result = og.risk(small, close="country:ITA-ESP")
    assert list(result)[:7] == ["id", "name", "risk", "share", "rank", "baseline", "change"]
    assert column(result, "rank_change") == {"FRA": -1, "ESP": 1, "ITA": 0}
    assert contents(small) == before


def test_an_outbreak_can_be_put_where_nothing_is_reported(small, write):
    og.load(small, write("people.csv", "place,population\nGermany,80000000"))
    scenario = og.Scenario(places={"Germany": og.PlaceChange(infected=800)})
    assert column(og.risk(small, by="source", scenario=scenario), "risk")["DEU"] == pytest.approx(
        300 * 3.75e-5
    )


@pytest.mark.parametrize(
    ("scenario", "beta"),
    [
        (og.Scenario(masks=False), 0.402 * 3.5),
        (og.Scenario(middle_seat_empty=True), 0.081),
        (og.Scenario(places={"ITA": og.PlaceChange(scale_susceptible=0.5)}), 0.253 / 2),
        (og.Scenario(places={"ITA": og.PlaceChange(recovered=45e6)}), 0.253 / 4),
        (og.Scenario(places={"ITA": og.PlaceChange(susceptible=0)}), 0),
    ],
)
def test_masks_seating_and_immunity_change_the_spread_on_board(small, write, scenario, beta):
    og.load(small, write("air.csv", "origin,destination,passengers,minutes\nFCO,JFK,100,720"))
    flight = og.risk(small, to="JFK", scenario=scenario).iloc[0]
    growth = (1 + (beta - 1 / 9) / 1440) ** 720
    assert flight["risk"] / flight["passengers"] == pytest.approx(ITALY * growth, rel=1e-3)


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ("mask = false", 's.toml: there is no key called "mask". Did you mean masks'),
        ("[places.Italy]\ninfectd = 1", "Did you mean infected"),
        ('masks = "no"', "must be true or false"),
        ("close = [", "not valid TOML"),
        ('close = ["Italy"]', "not a closure"),
        ('close = ["country:Itlay"]', "Did you mean Italy"),
        ('close = ["country:ITA@150%"]', "more than everything"),
        ('close = ["route:FCO-QQQ"]', 'no airport called "QQQ"'),
        ('close = ["airline:QQ"]', "no airline called"),
        ("[occupancy]\nItaly = 80", "from 0 to 1"),
        ("[places.Italy]\ninfected = 1\nscale_infected = 2", "not both"),
        ("[places.Atlantis]\ninfected = 1", "Atlantis"),
    ],
)
def test_a_wrong_scenario_is_refused(small, write, scenario, message):
    with pytest.raises(og.InputError, match=message):
        og.risk(small, scenario=write("s.toml", scenario))


def test_a_scenario_survives_its_file():
    scenario = og.Scenario(
        'a "name"',
        ("airport:WUH@50%",),
        {"Côte d'Ivoire": 0.5},
        {"CN-HB": og.PlaceChange(infected=5)},
        False,
        True,
    )
    assert og.read_scenario(io.BytesIO(scenario.to_toml().encode("utf-16"))) == scenario


def test_another_scenario_reads_no_data_again(small, monkeypatch):
    og.risk(small, close="country:ITA")
    queries, run = [], View.run
    monkeypatch.setattr(
        View, "run", lambda view, name, **p: queries.append(name) or run(view, name, **p)
    )
    og.risk(small, close="airport:CDG", by="route")
    assert queries == []
    og.risk(small, date="2020-02-16")
    assert "read/reports" in queries
