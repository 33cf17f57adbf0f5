import pytest

import outbreakgraph as og
from tests.support import column, contents


def test_the_reference_edge_list_has_187_countries_and_italys_49_exports(graph, data):
    path = data / "reference" / "C19-TraNet_Complete.txt"
    assert [og.load(graph, path)["added"][0] for _ in range(2)] == [203, 0]
    result = og.transmission(graph, null_graphs=50)
    metrics = column(result.summary, "value", "metric")
    assert [metrics[name] for name in ("nodes", "edges", "diameter", "radius")] == [187, 203, 4, 1]
    assert metrics["path_length"] == pytest.approx(1.56, abs=0.01)
    assert result.exporters.iloc[0].tolist() == ["ITA", "Italy", 49]
    assert result.regions["places"].sum() == 187


def test_export_potential_counts_foreign_nationals_only(graph, write):
    rows = """source,target,date,nationality
        China,Japan,2020-01-16,China
        China,France,2020-01-24,CN
        Italy,Spain,2020-02-25,Italy
        Italy,Peru,2020-03-06,Peru
        Italy,Chad,2020-03-19,"""
    og.load(graph, write("links.csv", rows))
    assert column(og.transmission(graph, null_graphs=5).potential, "potential") == pytest.approx(
        {"CHN": 2 / 3, "ITA": 1 / 3}
    )
    assert og.remove(graph, outbreak="links") == 5 and og.datasets(graph).empty


def test_inferred_sources_are_marked_scored_and_not_stored(graph, write):
    cases = "place,date,total_cases\nItaly,2020-02-01,900\nFrance,2020-02-01,10\nSpain,2020-02-03,1\nPeru,2020-02-04,1"
    flights = "origin,destination,passengers\nFCO,MAD,100\nCDG,MAD,100\nFCO,LIM,100\nMAD,LIM,100"
    listed = "source,target,date\nItaly,Spain,2020-02-03\nSpain,Peru,2020-02-04"
    og.load(graph, [write("c.csv", cases), write("f.csv", flights), write("l.csv", listed)])
    before = contents(graph)
    result = og.transmission(graph, infer=True, null_graphs=5)
    assert (
        result.edges.query("rank == 1")["source"].tolist() == ["ITA", "ITA"]
        and result.edges["inferred"].all()
    )
    metrics = column(result.summary, "value", "metric")
    assert (metrics["first_guess_right"], metrics["within_three_guesses"]) == (0.5, 1)
    assert contents(graph) == before
