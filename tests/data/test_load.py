import hashlib
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import pytest

import outbreakgraph as og
from outbreakgraph.graph import transactions, write_datasets, write_series
from outbreakgraph.system import progress
from tests.support import column, contents, cypher

HEADER = "place,date,total_cases\n"


def totals(graph, **choice):
    return og.cases(graph, start="2020-03-01", **choice)["total_cases"].tolist()


def changes(summary):
    return summary[["added", "changed", "unchanged"]].sum().tolist()


def test_the_graph_has_the_documented_shape(graph, write):
    cases = write(
        "flu.csv", "place,date,total_cases,total_deaths,population\nHubei,2020-03-01,5,,1000"
    )
    og.load(
        graph,
        [
            cases,
            write("air.csv", "origin,destination,passengers,airline,minutes\nWUH,CDG,90,AF,700"),
        ],
    )
    assert cypher(
        graph,
        """MATCH (:Outbreak {name: 'flu'})-[c:COVERS]->(p:Province:Place)-[:IN]->(n:Country:Place)-[:IN]->(w:Region),
                 (r:Report {outbreak: 'flu', date: date('2020-03-01')})-[:FOR]->(p),
                 (p)<-[:IN]-(a:Airport)-[f:ROUTE {network: 'air'}]->(b:Airport)
           RETURN p.id, n.id, w.id, c.population, r.total_cases, r.total_deaths,
                  a.icao, b.id, f.passengers, f.minutes""",
    ) == [("CN-HB", "CHN", "WPRO", 1000, 5, None, "ZHHH", "CDG", 90, 700)]
    assert cypher(
        graph,
        "MATCH (l:Load {source: 'flu.csv'}), (s:Store) RETURN l.sha256, l.rows, l.finished, s.format",
    ) == [(hashlib.sha256(cases.read_bytes()).hexdigest(), 1, True, 3)]


def test_a_repeat_writes_nothing_and_a_shorter_file_deletes_nothing(graph, write):
    path = write("a.csv", HEADER + "Italy,2020-03-01,200\nItaly,2020-03-02,210")
    assert changes(og.load(graph, path)) == [2, 0, 0]
    assert changes(og.load(graph, path)) == [0, 0, 2]
    assert changes(
        og.load(graph, write("a.csv", HEADER + "Italy,2020-03-02,190\nItaly,2020-03-03,195"))
    ) == [1, 1, 0]
    assert totals(graph) == [200, 190, 195]
    assert og.cases(graph, date="2020-03-02")["new_cases"].tolist() == [-10]


def test_a_changed_route_is_updated_in_place(graph, write):
    header = "origin,destination,passengers\n"
    og.load(graph, write("air.csv", header + "FCO,MAD,1\nFCO,BCN,2"))
    assert changes(og.load(graph, write("air.csv", header + "FCO,MAD,5"))) == [0, 1, 0]
    assert cypher(graph, "MATCH ()-[r:ROUTE]->(b) RETURN b.id, r.passengers ORDER BY b.id") == [
        ("BCN", 2),
        ("MAD", 5),
    ]


def test_new_counts_continue_the_stored_series_in_any_order(graph, write):
    og.load(graph, write("start.csv", HEADER + "Italy,2020-03-01,100"))
    for day, new in [(3, 7), (2, 5), (3, 7)]:
        og.load(graph, write(f"day{day}.csv", f"place,date,new_cases\nItaly,2020-03-0{day},{new}"))
    assert totals(graph) == [100, 105, 112]
    og.load(graph, write("revised.csv", "place,date,new_cases\nItaly,2020-03-02,1"))
    assert totals(graph) == [100, 101, 108]


def test_one_bad_file_leaves_the_whole_load_undone(small, write):
    before = contents(small)
    good = write("good.csv", HEADER + "Italy,2020-03-01,5")
    for bad in (HEADER + "Itlay,2020-03-01,5", "origin,destination,passengers\nQQQ,QQR,5"):
        with pytest.raises(og.InputError, match=r"bad\.csv"):
            og.load(small, [good, write("bad.csv", bad)])
    assert contents(small) == before


def test_outbreaks_live_side_by_side_and_are_never_mixed(graph, write):
    og.load(graph, write("confirmed.csv", "Province/State,Country/Region,3/1/20\n,Italy,9"))
    og.load(graph, write("measles.csv", HEADER + "Italy,2020-03-01,5"))
    assert (totals(graph, outbreak="covid-19"), totals(graph, outbreak="measles")) == ([9], [5])
    with pytest.raises(og.InputError, match="--outbreak: covid-19 or measles"):
        og.cases(graph)
    with pytest.raises(og.InputError, match="--outbreak: covid-19 or measles, or a new name"):
        og.load(graph, write("more.csv", HEADER + "Italy,2020-03-02,6"))


def test_a_name_is_only_ever_text(graph, write):
    name = "x'}) DETACH DELETE (n) // `$a` <b>"
    og.load(graph, write("a.csv", HEADER + "Italy,2020-03-01,5"), outbreak=name)
    assert og.datasets(graph)["name"].tolist() == [name]


def test_remove_takes_one_outbreak_or_network_and_leaves_the_rest(small, write):
    og.load(small, write("b.csv", HEADER + "Italy,2020-03-01,5"), outbreak="other")
    assert column(og.datasets(small), "rows", "name") == {"flu": 6, "other": 1, "air": 7}
    assert og.remove(small, outbreak="flu") == 6
    assert og.risk(small)["risk"].sum() > 0
    assert og.remove(small, network="air") == 7
    assert og.datasets(small)["name"].tolist() == ["other"]
    with pytest.raises(og.InputError, match="--default-network"):
        og.risk(small)


def test_the_stringency_index_is_stored_by_place_and_day(graph, write):
    header = "CountryCode,CountryName,RegionName,CityName,Jurisdiction,01Mar2020,02Mar2020\n"
    og.load(graph, write("stringency.csv", header + "ITA,Italy,,,NAT_TOTAL,10,20.5"))
    assert changes(
        og.load(graph, write("stringency.csv", header + "ITA,Italy,,,NAT_TOTAL,10,30"))
    ) == [
        0,
        1,
        1,
    ]
    stored = (
        "MATCH (s:Stringency)-[:IN_FORCE]->({id: 'ITA'}) RETURN s.date.day, s.value ORDER BY s.date"
    )
    assert cypher(graph, stored) == [(1, 10), (2, 30)]


def test_loads_at_once_make_no_duplicates(graph, write):
    files = [
        write(
            "a.csv",
            HEADER
            + "".join(f"{p},2020-03-{d:02},{d}\n" for p in ("ITA", "ESP") for d in range(1, 31)),
        ),
        write("air.csv", "origin,destination,passengers\nFCO,MAD,1"),
    ]
    with ThreadPoolExecutor(4) as pool:
        summaries = list(pool.map(lambda _: og.load(og.Graph(graph.home), files), range(4)))
    assert sorted(summary["added"].sum() for summary in summaries) == [0, 0, 0, 61]
    count = "RETURN COUNT {(:Report)}, COUNT {()-[:ROUTE]->()}, COUNT {(:Outbreak)}, COUNT {(:Airport)-[:IN]->()}"
    assert cypher(graph, count) == [(60, 1, 1, 2)]


def test_a_reader_never_sees_half_a_load(small, write):
    def load(total):
        rows = "".join(f"{p},2020-02-22,{total}\n" for p in ("Italy", "Spain", "France"))
        og.load(small, write(f"{total}.csv", HEADER + rows), outbreak="flu")

    load(1)
    with ThreadPoolExecutor(1) as pool, og.connect(small.home) as reader:
        loading, seen = pool.submit(lambda: [load(total) for total in range(2, 10)]), []
        while not loading.done():
            seen.append(set(og.cases(reader)["total_cases"]))
        loading.result()
        assert all(len(totals) == 1 for totals in seen)
        assert set(og.cases(reader)["total_cases"]) == {9}


@pytest.mark.parametrize(
    ("limits", "stored"),
    [
        ({"_ROWS_THAT_ALWAYS_FIT": 0}, 0),
        ({"ONE_TRANSACTION_ROWS": 1}, 2),
        ({"_ROWS_THAT_ALWAYS_FIT": 0, "_BYTES_A_ROW": 1e15}, 2),
    ],
    ids=["small", "over the limit", "too large for the heap"],
)
def test_a_broken_load_is_undone_or_if_large_marked_until_repeated(
    graph, write, monkeypatch, limits, stored
):
    def interrupt(_):
        raise KeyboardInterrupt

    for name, limit in limits.items():
        monkeypatch.setattr(transactions, name, limit)
    monkeypatch.setattr(write_series, "_BATCH_PLACES", 1)
    path = write(
        "a.csv", HEADER + "".join(f"{p},2020-03-0{d},5\n" for p in ("ESP", "ITA") for d in (1, 2))
    )
    with pytest.raises(KeyboardInterrupt), progress.shown_by(lambda *_: nullcontext(interrupt)):
        og.load(graph, path)
    assert cypher(graph, "RETURN COUNT {(:Report)}") == [(stored,)]
    if stored:
        assert "load of a.csv is unfinished" in " ".join(og.cases(graph).attrs["notes"])
    assert changes(og.load(graph, path)) == [4 - stored, 0, stored]
    assert "unfinished" not in " ".join(og.cases(graph).attrs["notes"])


def test_a_large_outbreak_is_removed_in_parts(small, write, monkeypatch):
    monkeypatch.setattr(write_datasets, "_REPORTS_REMOVED_AT_ONCE", 2)
    monkeypatch.setattr(write_datasets, "_REPORTS_A_PART", 2)
    og.load(small, write("b.csv", HEADER + "Italy,2020-03-01,5"), outbreak="other")
    assert og.remove(small, outbreak="flu") == 6
    assert cypher(small, "MATCH (r:Report) RETURN r.outbreak") == [("other",)]
    assert og.datasets(small)["finished"].all()
