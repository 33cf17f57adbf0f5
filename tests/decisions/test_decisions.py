import io
import math

import pandas as pd
import pytest

import outbreakgraph as og
from tests.risk.test_risk import FRANCE, ITALY
from tests.support import column

HUB = """origin,destination,passengers,minutes
    EBB,DXB,300,0
    EBB,LHR,100,0
    DXB,LHR,500,0
    DXB,DEL,500,0
    LHR,EDI,1000,0
    DEL,BOM,2000,0"""


@pytest.fixture
def hub(graph, write):
    """1% of Entebbe's passengers are infectious: 3 fly to Dubai and 1 to London.

    London is nearer directly (1 − ln ¼) than through Dubai, so Dubai's branch holds Delhi alone, and
    1000 / 3000 leave there. The other 2 split evenly. Nothing flies on from Edinburgh or Mumbai, so
    everyone leaves in London and Delhi.
    """
    og.load(
        graph,
        [
            write("c.csv", "place,date,total_cases,population\nUganda,2026-01-01,100,37500"),
            write("h.csv", HUB),
        ],
    )
    return graph


def test_connections_match_the_hand_worked_hub_and_conserve_travellers(hub):
    result = og.risk(hub, connections=True)
    assert column(result, "risk") == pytest.approx({"GBR": 2, "ARE": 1, "IND": 1})
    assert column(result, "direct") == pytest.approx({"GBR": 1, "ARE": 1, "IND": 0})
    assert result["risk"].sum() == pytest.approx(og.risk(hub)["risk"].sum())
    assert column(og.risk(hub, connections=True, to="UK", by="hub"), "risk") == pytest.approx(
        {"DXB": 1, "EBB": 1}
    )


def test_a_direct_ban_leaks_through_the_hub(hub):
    # London now lies behind Dubai too, so 1000 / 4000 leave there and half the rest go on to it.
    result = og.risk(hub, connections=True, to="UK", close="country:UGA-GBR")
    assert result.iloc[0][["baseline", "risk", "leak"]].tolist() == pytest.approx([2, 1.125, 1.125])
    assert "56% still arrives by other routes" in " ".join(result.attrs["notes"])


def test_optimise_scores_with_connections_as_risk_does(hub):
    compared = og.optimise(hub, to="UK", budget=0.5, show="alternatives")
    assert column(compared, "connected_share", "measure")["Best closures"] == pytest.approx(
        1 - 1.125 / 2
    )


def test_a_periods_chance_of_an_import_and_a_scenario_on_the_same_draws(small):
    fixed = {"under_reporting_range": (10, 10), "occupancy_range": (1, 1), "to": "country:FRA"}
    period = og.risk(small, start="2020-02-22", end="2020-02-24", total=True, **fixed)
    assert period["probability"].tolist() == pytest.approx([1 - math.exp(-3 * 600 * ITALY)])
    untouched = og.risk(
        small, to="country:FRA", close="airport:BCN", uncertainty=True, seed=4
    ).iloc[0]
    assert untouched["probability"] == untouched["baseline_probability"]
    assert og.risk(small, under_reporting=20)["risk"].tolist() == pytest.approx(
        2 * og.risk(small)["risk"]
    )


def test_size_reproduces_the_wuhan_estimate_with_no_database(tmp_path):
    row = og.size(
        og.Graph(tmp_path), exported=3, passengers=3301, population=19e6, reported=41
    ).iloc[0]
    assert row[["estimate", "low", "high"]].tolist() == pytest.approx([1723, 427, 4471], rel=0.01)
    assert row["under_reporting"] == pytest.approx(1727 / 41, rel=1e-3)
    assert not any(tmp_path.iterdir())


def test_size_reads_what_is_not_given_from_the_graph(small):
    row = og.size(small, origin="Italy", exported=2).iloc[0]
    assert row[["estimate", "under_reporting"]].tolist() == pytest.approx(
        [2 * 60e6 / (2000 * 10), 6]
    )
    assert og.size(small, origin="Italy")["estimate"][0] == pytest.approx(190 * 3000)


def test_the_best_closures_fit_the_budget_and_their_scenario_gives_the_same(small):
    assert og.optimise(small, to="Spain", budget=0.2)["closure"].tolist() == ["route:FCO-BCN"]
    result = og.optimise(small, to="Spain", budget=0.3, screening=0.5)
    assert result.iloc[:, :3].values.tolist() == [
        ["route:FCO-MAD", pytest.approx(1000 * ITALY), 1000]
    ]
    saved = og.read_scenario(io.BytesIO(result.attrs["scenario"].encode()))
    assert og.risk(small, to="Spain", scenario=saved)["change"][0] == pytest.approx(-1000 * ITALY)
    others = pd.DataFrame(result.attrs["alternatives"]).set_index("measure")
    total = 1400 * ITALY + 2000 * FRANCE
    assert others["removed_share"].tolist() == pytest.approx(
        [1000 * ITALY / total, 1 / 6, 1400 * ITALY / total, 2000 * FRANCE / total, 0.5]
    )
    # Cases grew fourfold in Italy and 14-fold in France, so halving the risk gains under half a week.
    assert 7 * math.log(2, 14) < others["days_gained"].iloc[-1] < 3.5
    assert pd.Series(result.attrs["curve"]["removed_share"]).iloc[
        [0, -1]
    ].tolist() == pytest.approx([0, 1])


def test_presets_and_no_growth_on_board_without_spread_in_cabins(small, write):
    presets = og.diseases()
    assert (
        list(presets) == ["covid-19", "ebola", "influenza", "measles", "mpox"]
        and presets["covid-19"] == og.Disease()
    )
    og.load(
        small,
        write("air.csv", "origin,destination,passengers,minutes\nFCO,JFK,100,600\nFCO,LHR,100,0"),
    )
    for name, grows in [
        ("Ebola", False),
        ("mpox", False),
        ("measles", True),
        ("pandemic influenza", False),
    ]:
        risk = column(og.risk(small, disease=name), "risk")
        assert (risk["USA"] > risk["GBR"] * 1.01) == grows


def test_stringency_stands_beside_the_risk_and_adjusts_it_only_when_asked(small, write):
    with pytest.raises(og.InputError, match="No stringency index"):
        og.risk(small, stringency=True)
    rows = "CountryCode,Jurisdiction,22Feb2020\nITA,NAT_TOTAL,80\nFRA,NAT_TOTAL,20"
    og.load(small, write("ox.csv", rows))
    assert og.risk(small, to="country:FRA").iloc[0][
        ["risk", "stringency"]
    ].tolist() == pytest.approx([600 * ITALY, 20])
    assert og.risk(small, to="country:FRA", stringency=True)["risk"][0] == pytest.approx(
        300 * ITALY
    )
    assert "risk_stringency" in set(
        og.validate(small, start="2020-02-22", end="2020-02-22")["indicator"]
    )


def test_sync_writes_the_briefing_after_its_run(small, write, tmp_path):
    write("flu.csv", "place,date,total_cases\nItaly,2020-02-23,2000")
    listing = write(
        "s.toml",
        '[[source]]\npath = "flu.csv"\n[[report]]\nto = "Spain"\noutput = "spain.html"\n'
        '[[report]]\nto = "Atlantis"\noutput = "a.html"',
    )
    assert og.sync(small, listing)["status"].tolist() == ["loaded", "written", "failed"]
    assert "imported risk to Spain, 23 February 2020" in (tmp_path / "spain.html").read_text()
