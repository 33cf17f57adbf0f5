"""A user's own figures, laid over another network."""

import pytest

import outbreakgraph as og
from tests.support import column, cypher

BASE = """origin,destination,airline,passengers_per_day,year
    FCO,MAD,IB,100,2019
    FCO,MAD,AZ,200,2019
    MAD,FCO,IB,300,2019
    FCO,CDG,AF,400,2019"""
HEADER = "origin,destination,passengers,month\n"


@pytest.fixture
def base(small, write):
    og.load(small, write("base.csv", BASE), network="base")
    return small


def routes(graph, network):
    return cypher(
        graph,
        """MATCH (a)-[r:ROUTE {network: $network}]->(b)
        RETURN a.id, b.id, r.passengers, r.carried_from ORDER BY a.id, b.id, r.passengers""",
        network=network,
    )


def test_a_files_pairs_replace_the_bases_and_each_has_its_own_period(base, write):
    before = routes(base, "base")
    january = write("mine.csv", HEADER + "FCO,MAD,310,2020-01")
    notes = og.load(base, january, per="month", over="base").attrs["notes"]
    assert routes(base, "mine") == [
        ("FCO", "CDG", 400, "base"),
        ("FCO", "MAD", 10, None),
        ("MAD", "FCO", 300, "base"),
    ]
    assert routes(base, "base") == before
    assert "mine: 1 pair of airports replaced, of 1 given; 2 pairs carried over from base." in notes
    assert any(note.startswith("Warning: 1 of 1 pair given in one direction") for note in notes)
    result = og.risk(base, network="mine", date="2020-02-22")
    assert column(result, "passengers") == {"FRA": 400, "ESP": 10, "ITA": 300}
    assert (
        "Traffic is that of 1 January to 31 January 2020, which ends 22 days before this date. "
        "Traffic carried over from base is that of 1 January to 31 December 2019, which ends 53 "
        "days before this date."
    ) in result.attrs["notes"]


@pytest.mark.parametrize("again", [None, "base"])
def test_next_months_file_replaces_its_pairs_too(base, write, again):
    into = {"network": "mine", "per": "month"}
    og.load(base, write("jan.csv", HEADER + "FCO,MAD,310,2020-01"), over="base", **into)
    february = write("feb.csv", HEADER + "FCO,MAD,580,2020-02\nMAD,FCO,870,2020-02")
    og.load(base, february, over=again, **into)
    assert routes(base, "mine") == [
        ("FCO", "CDG", 400, "base"),
        ("FCO", "MAD", 10, None),
        ("FCO", "MAD", 20, None),
        ("MAD", "FCO", 30, None),
    ]
    assert og.load(base, february, over=again, **into)["unchanged"].tolist() == [2]


def test_sync_lays_a_source_over_a_network_that_lies_over_another(base, write):
    og.load(base, write("mine.csv", HEADER + "FCO,MAD,310,2020-01"), per="month", over="base")
    write("ours.csv", HEADER + "MAD,FCO,62,2018-01")
    sources = write("sources.toml", '[[source]]\npath = "ours.csv"\nper = "month"\nover = "mine"')
    assert og.sync(base, sources)["status"].tolist() == ["loaded"]
    result = og.risk(base, network="ours", date="2020-02-22")
    assert column(result, "passengers") == {"FRA": 400, "ESP": 10, "ITA": 2}


def test_what_cannot_be_laid_over_is_refused(base, write):
    mine = write("mine.csv", "origin,destination,passengers\nFCO,MAD,1")
    dated = write("dated.csv", "origin,destination,passengers,date\nFCO,MAD,1,2020-02-22")
    og.load(base, dated, network="dated")
    for file, names, message in [
        (mine, {"over": "bass"}, 'no network called "bass"'),
        (mine, {"over": "dated"}, "dated holds dated flights"),
        (mine, {"over": "base", "network": "base"}, "needs another name"),
        (dated, {"over": "base"}, "dated flights cannot be laid over"),
    ]:
        with pytest.raises(og.InputError, match=message):
            og.load(base, file, **names)
