"""Risk with connections, and the closures chosen by it, through the public functions."""

import io

import numpy as np
import pandas as pd
import pytest

import outbreakgraph as og
from tests.support import column

HUB = """origin,destination,passengers,minutes
    EBB,DXB,300,0
    EBB,LHR,100,0
    DXB,LHR,500,0
    DXB,DEL,500,0
    LHR,EDI,1000,0
    DEL,BOM,2000,0"""
UGANDA = "place,date,total_cases,population\nUganda,2026-01-01,100,37500"


@pytest.fixture
def hub(graph, write):
    """1% of Entebbe's passengers are infectious: 3 fly to Dubai and 1 to London."""
    og.load(graph, [write("c.csv", UGANDA), write("h.csv", HUB)])
    return graph


def test_every_infectious_traveller_ends_somewhere_and_some_beyond_the_hub(hub):
    result = og.risk(hub, connections=True)
    risk, direct = column(result, "risk"), column(result, "direct")
    assert sum(risk.values()) == pytest.approx(4)
    assert risk["GBR"] > 1 > direct["GBR"] and risk["IND"] > 0 == direct["IND"]
    assert risk["ARE"] == direct["ARE"] < 3
    by_hub = column(og.risk(hub, connections=True, to="UK", by="hub"), "risk")
    assert by_hub["EBB"] == pytest.approx(direct["GBR"])
    assert sum(by_hub.values()) == pytest.approx(risk["GBR"])
    by_source = og.risk(hub, connections=True, by="source")
    assert column(by_source, "passengers") == pytest.approx({"UGA": 400})


@pytest.mark.parametrize("rebook", [0, 0.5, 1])
def test_a_direct_ban_removes_those_of_its_one_traveller_who_do_not_rebook(hub, rebook):
    scenario = og.Scenario(close=["country:UGA-GBR"], rebook=rebook)
    result = og.risk(hub, connections=True, to="UK", scenario=scenario)
    row = result.iloc[0]
    assert row["change"] == pytest.approx(-(1 - rebook), abs=1e-12)
    assert [row["banned"], row["leak"]] == pytest.approx([row["baseline"], row["risk"]])
    assert f"{rebook:.0%} are assumed to rebook" in " ".join(result.attrs["notes"])


def test_nobody_rebooks_when_no_way_is_left(hub):
    scenario = og.Scenario(close=["airport:EBB"], rebook=1)
    assert og.risk(hub, connections=True, scenario=scenario)["risk"].sum() == 0


def test_the_share_who_rebook_is_a_key_of_a_scenario_file():
    assert og.read_scenario(io.BytesIO(og.Scenario(rebook=0.2).to_toml().encode())).rebook == 0.2
    with pytest.raises(og.InputError, match="rebook is 50"):
        og.read_scenario(io.BytesIO(b"rebook = 50"))


def test_no_route_is_closed_for_the_sake_of_people_who_only_change_planes(graph, write):
    """Entebbe's flight to Doha is full of people going on, and Kigali's carries fewer who stay."""
    cases = f"{UGANDA}\nRwanda,2026-01-01,70,37500"
    onward = "".join(f"DOH,{end},QR,2000,0\n" for end in "DEL BOM PEK PVG BKK ICN NRT KHI".split())  # noqa: SIM905
    flights = f"origin,destination,airline,passengers,minutes\nEBB,DOH,QR,100,0\nKGL,DOH,FR,100,0\n{onward}"
    og.load(graph, [write("c.csv", cases), write("h.csv", flights)])
    assert og.risk(graph, to="Qatar", by="route")["id"][0] == "EBB-DOH"
    assert og.optimise(graph, to="Qatar", budget=0.5)["closure"].tolist() == ["route:KGL-DOH"]


@pytest.mark.parametrize("seed", range(3))
def test_on_random_networks_shares_removed_lie_from_0_to_1_and_are_those_of_risk(
    graph, write, seed
):
    random = np.random.default_rng(seed)
    airports = ["EBB", "NBO", "MBA", "KGL", "ADD", "DXB", "LHR", "JNB", "DAR", "KIS"]
    flights = "origin,destination,passengers\n" + "".join(
        f"{a},{b},{random.lognormal(5, 1.5):.0f}\n"
        for a in airports
        for b in airports
        if a != b and random.random() < 0.7
    )
    cases = "place,date,total_cases\n" + "".join(
        f"{place},2026-01-{day:02},{day**2 * random.integers(50, 60)}\n"
        for place in ("Uganda", "Rwanda", "Ethiopia", "Kenya")
        for day in (1, 8, 15)
    )
    og.load(graph, [write("c.csv", cases), write("h.csv", flights)])
    view = {
        "to": ["Kenya", "airport:NBO"][seed % 2],
        "flights": ["international", "all"][seed // 2],
    }
    best = og.optimise(graph, budget=0.6, rebook=[0.5, 0.9, 0.2][seed], **view)
    curve, others = (pd.DataFrame(best.attrs[name]) for name in ("curve", "alternatives"))
    for shares in (curve["removed_share"], *others.filter(like="share").T.to_numpy()):
        assert ((shares >= 0) & (shares <= 1)).all()
    assert not (others["days_gained"] < 0).any()
    saved = og.read_scenario(io.BytesIO(best.attrs["scenario"].encode()))
    row = og.risk(graph, connections=True, scenario=saved, **view).iloc[0]
    assert best["risk_removed"].sum() == pytest.approx(-row["change"]) and row["change"] < 0
    assert others["connected_share"][0] == pytest.approx(-row["change"] / row["baseline"])
    direct = og.risk(graph, scenario=saved, **view).iloc[0]
    assert others["direct_share"][0] == pytest.approx(-direct["change"] / direct["baseline"])
