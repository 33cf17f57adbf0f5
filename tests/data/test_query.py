import datetime as dt

import py2neo
import pytest

import outbreakgraph as og
from outbreakgraph.api.data.database import environment
from outbreakgraph.cypher import saved_statement, statement
from tests.support import column, contents, cypher, wait_for


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("CREATE (:X)", "writes"),
        ("MATCH (n) CALL (n) { SET n.x = 1 } RETURN n", "writes"),
        ("MATCH (n) DETACH DELETE n", "writes"),
        ("CREATE INDEX x FOR (n:X) ON (n.x)", "schema"),
        ("CREATE USER x SET PASSWORD 'long-enough'", "administers"),
        ("SHOW USERS", "administ"),
        ("SHOW TRANSACTIONS", "administration"),
        ("TERMINATE TRANSACTION 'neo4j-transaction-1'", "administration"),
        ("load /**/ csv FROM 'file:///x.csv' AS r RETURN r", "LOAD CSV"),
        ("RETURN EXISTS { LOAD CSV FROM 'file:///x.csv' AS r RETURN r }", "LOAD CSV"),
        ("CALL gds.graph.drop('kept')", "GDS catalogue"),
        ("CALL `gds` . graph./* x */`drop`('kept')", "GDS catalogue"),
        (r"CALL gds.graph.\u0064rop('kept')", "GDS catalogue"),
        (
            r"WITH 'a\u0027 AS a CALL gds.graph.drop(\u0027kept') YIELD graphName RETURN 1",
            "GDS catalogue",
        ),
        ("RETURN COUNT { CALL gds.graph.drop('kept') YIELD graphName RETURN 1 }", "GDS catalogue"),
        ("CALL gds.pageRank.mutate('kept', {mutateProperty: 'x'})", "GDS catalogue"),
        ("MATCH (a)-->(b) RETURN GDS.graph.project('new', a, b)", "GDS catalogue"),
        ("CALL db.clearQueryCaches", "not known to be read-only"),
        ("RETURN 1; CREATE (:X)", "did not accept"),
        ("PROFILE CREATE (:X)", "writes|did not accept"),
    ],
)
def test_what_does_not_only_read_is_refused_with_the_reason(graph, text, reason):
    cypher(graph, "CREATE (:Kept)")
    cypher(graph, "CALL gds.graph.project('kept', '*', '*')")
    before = contents(graph)
    try:
        with pytest.raises(og.InputError, match=reason):
            og.query(graph, text)
        assert contents(graph) == before
    finally:
        left = cypher(
            graph,
            "CALL gds.graph.list() YIELD graphName AS g CALL gds.graph.drop(g) YIELD graphName RETURN g",
        )
    assert left == [("kept",)]


def test_ordinary_reads_run_whatever_words_they_hold(small):
    for text in [
        "RETURN 'CREATE, DELETE and LOAD CSV' AS a, \"CALL gds.graph.drop('x')\" AS `set` // DROP",
        "WITH {create: 1, load: 2, call: 3} AS m RETURN m.create + m.load + m.call AS merge;",
        "MATCH (l:Load) WITH l AS load RETURN load.source ORDER BY load.source SKIP 1 LIMIT 1",
        "RETURN date.truncate('month', date()), duration.between(date(), date()), gds.version()",
        "CALL db.labels() YIELD label RETURN label",
        "SHOW INDEXES",
        "MATCH p = ANY SHORTEST (:Airport {id: 'MXP'})-[:ROUTE]->+(:Airport {id: 'BCN'}) RETURN p",
        "MATCH (:Airport {id: 'MXP'}) (()-[r:ROUTE]->(x) WHERE r.passengers > x.latitude){1,3} (b) RETURN DISTINCT b",
        "MATCH (a:Airport) WHERE a.id STARTS WITH 'M' OR a.name CONTAINS 'x' OR EXISTS {(a)<--()} "
        "OPTIONAL MATCH (a)-[r:ROUTE]->() RETURN count(r) AS n, [(a)-->(b) | b.id] AS m "
        "UNION RETURN 1 AS n, 2 AS m",
        "MATCH (a:Airport)-->(b)-->(c) WHERE NOT (a)-->(c) RETURN count(*)",
        "MATCH (n) RETURN count(n)",
    ]:
        assert len(og.query(small, text)) > 0


def test_nodes_paths_dates_and_nulls_are_readable(small):
    row = og.query(
        small,
        """MATCH p = (:Airport {id: $id})<-[r:ROUTE {airline: 'VY'}]-(), (o:Region {id: 'EURO'})
           RETURN p, r, o, date('2020-02-22') AS day, duration({days: 2}) AS span,
                  [date('2020-01-01'), null] AS list""",
        param={"id": "BCN"},
    ).iloc[0]
    assert row["p"] == '(:Airport {id: "BCN"})<-[:ROUTE]-(:Airport {id: "FCO"})'
    route = '-[:ROUTE {airline: "VY", load: 1, minutes: 0, network: "air", passengers: 400.0}]->'
    assert route in row["r"]
    assert row.tolist()[2:] == [
        '(:Region {id: "EURO", name: "Europe"})',
        dt.date(2020, 2, 22),
        "P2D",
        [dt.date(2020, 1, 1), None],
    ]


def test_the_row_cap_the_timeout_and_mistakes(graph):
    capped = og.query(graph, "UNWIND range(1, 2000000000) AS i RETURN i", max_rows=3)
    assert capped["i"].tolist() == [1, 2, 3] and "cut off at 3 rows" in capped.attrs["notes"][0]
    assert list(og.query(graph, "MATCH (n:Nothing) RETURN n.a AS a, n.b AS b")) == ["a", "b"]
    endless = (
        "UNWIND range(1, 99999) AS i UNWIND range(1, 99999) AS j MATCH (s:Store) RETURN sum(i % j)"
    )
    for text, message in [
        (endless, "stopped after 0.5 s"),
        ("RETRUN 1", "line 1"),
        ("RETURN $x", "--param x="),
    ]:
        with pytest.raises(og.InputError, match=message):
            og.query(graph, text, timeout=0.5)


def test_every_saved_query_answers_on_the_sample(sample):
    answers = {
        n: og.query(sample, saved=n, param={"date": "2020-02-22"})
        for n in og.saved_queries()["name"]
    }
    assert [name for name, answer in answers.items() if answer.empty] == ["stored-scores"]
    assert column(answers["first-cases"], "first_case")["ITA"] == dt.date(2020, 1, 31)
    assert answers["fewest-stops"]["stops"][0] == 1


def test_boarding_risk_in_cypher_alone_equals_python(sample):
    nothing_on_board = og.Disease(contact_risk=0, infectious_days=3650)
    expected = column(og.risk(sample, date="2020-02-22", disease=nothing_on_board), "risk")
    found = column(
        og.query(sample, saved="boarding-risk", param={"date": "2020-02-22"}), "boarders"
    )
    assert {id_: found.get(id_, 0) for id_ in expected} == pytest.approx(expected, rel=3e-4)


def scanned_indexes(plan):
    if "IndexScan" in plan["operatorType"]:
        yield plan["args"]["Details"]
    for child in plan.get("children", []):
        yield from scanned_indexes(child)


def test_no_large_index_is_scanned_row_after_row_while_neo4j_takes_it_for_empty(graph):
    """So it does for a while after a load, and then a scan seems as cheap to it as a seek."""
    sampled = """CALL db.stats.retrieve('GRAPH COUNTS') YIELD data
        UNWIND data.indexes AS index WITH index WHERE size(index.properties) > 1
        RETURN sum(index.totalSize)"""
    for name in ("report_day", "former_report_place", "route_period", "flight_day"):
        cypher(graph, "CALL db.resampleIndex($name)", name=name)
    wait_for(lambda: cypher(graph, sampled) == [(0,)])
    cypher(
        graph,
        """CREATE (p:Place:Country) WITH p UNWIND range(1, 300) AS i
        CREATE (:Report)-[:FOR]->(p), (:FormerReport), (a:Airport)-[:IN]->(p), (a)-[:ROUTE]->(a)""",
    )
    for text in (
        saved_statement("boarding-risk"),
        saved_statement("fastest-growth"),
        statement("history/versions"),
        statement("read/routes"),
    ):
        plan = graph.driver.execute_query(f"CYPHER replan=force EXPLAIN\n{text}").summary.plan
        assert [i for i in scanned_indexes(plan) if "Report(" in i or "first, last" in i] == []


def test_py2neo_connects_with_the_published_settings(small, monkeypatch):
    monkeypatch.setenv("OUTBREAKGRAPH_HOME", str(small.home))
    settings = environment()
    notebook = py2neo.Graph(
        settings["NEO4J_URI"], auth=(settings["NEO4J_USERNAME"], settings["NEO4J_PASSWORD"])
    )
    assert notebook.run("MATCH ()-[r:ROUTE]->() RETURN count(r) AS n").to_data_frame()["n"][0] == 7
