"""Routes that hold for a period: how they are stored, chosen for a day, and reported."""

import numpy as np
import pandas as pd
import pytest

import outbreakgraph as og
from outbreakgraph.api.data import store_tables
from outbreakgraph.graph.transactions import reading
from outbreakgraph.loaders.layout import Options, Tidy
from outbreakgraph.studies.arguments import dataset
from outbreakgraph.studies.study import open_study
from outbreakgraph.studies.timetable import read_timetable
from tests.support import column, contents, cypher

YEAR_2019 = ("2019-01-01", "2019-12-31")
ALWAYS = (None, None)


def store(graph, *rows, is_whole=False):
    """Each row is a destination from FCO, its passengers, and its first and last day."""
    frame = pd.DataFrame(rows, columns=["destination", "passengers", "first", "last"])
    frame = frame.astype({"passengers": float, "first": "datetime64[s]", "last": "datetime64[s]"})
    tidy = Tidy("routes", frame.assign(origin="FCO"), source="air.csv", is_whole=is_whole)
    summary = store_tables.store(graph, [tidy], Options(), outbreak=None, network="air")
    return summary.loc[0, ["added", "changed", "unchanged"]].tolist()


def stored(graph):
    return cypher(
        graph,
        """MATCH ()-[r:ROUTE]->(b) RETURN b.id, r.passengers, toString(r.first), toString(r.last)
        ORDER BY b.id, coalesce(r.first, date('1000-01-01'))""",
    )


def timetable(graph, first, last=None, **options):
    days = pd.date_range(first, last or first, unit="s")
    return reading(
        graph, lambda view: read_timetable(view, dataset(view, "network", "air"), days, **options)
    )


def passengers(graph, first, last=None, **options):
    found = timetable(graph, first, last, **options)
    return [found.legs[table]["passengers"].tolist() for table in found.table_of_day]


def test_a_newer_load_splits_the_stored_period_and_repeating_it_changes_nothing(graph):
    assert store(graph, ("MAD", 100, *YEAR_2019), ("BCN", 5, *YEAR_2019)) == [2, 0, 0]
    march = ("MAD", 300, "2019-03-01", "2019-03-31")
    assert store(graph, march) == [0, 1, 0]
    assert stored(graph) == [
        ("BCN", 5, *YEAR_2019),
        ("MAD", 100, "2019-01-01", "2019-02-28"),
        march,
        ("MAD", 100, "2019-04-01", "2019-12-31"),
    ]
    _, links = contents(graph)
    assert store(graph, march) == [0, 0, 1]
    assert contents(graph)[1] == links
    assert og.datasets(graph).loc[0, ["first", "last", "rows"]].tolist() == [*YEAR_2019, 4]


def test_a_route_with_no_period_keeps_the_other_days_and_takes_all_back(graph):
    store(graph, ("MAD", 100, *ALWAYS))
    assert timetable(graph, "2020-01-01").notes == []
    store(graph, ("MAD", 300, *YEAR_2019))
    assert stored(graph) == [
        ("MAD", 100, None, "2018-12-31"),
        ("MAD", 300, *YEAR_2019),
        ("MAD", 100, "2020-01-01", None),
    ]
    assert passengers(graph, "2019-12-31", "2020-01-01") == [[300], [100]]
    store(graph, ("MAD", 7, *ALWAYS))
    assert stored(graph) == [("MAD", 7, None, None)]


def test_a_whole_load_deletes_the_routes_and_airports_that_it_lacks(graph):
    store(graph, ("MAD", 100, *YEAR_2019), ("BCN", 5, *YEAR_2019))
    store(graph, ("MAD", 100, "2019-01-01", "2019-06-30"), is_whole=True)
    assert stored(graph) == [("MAD", 100, "2019-01-01", "2019-06-30")]
    assert og.airports(graph)["id"].tolist() == ["FCO", "MAD"]


def test_rows_that_overlap_in_one_load_are_refused(graph):
    with pytest.raises(og.InputError, match=r"air\.csv, rows 1 and 3: .* FCO to MAD overlap"):
        store(
            graph,
            ("MAD", 1, *YEAR_2019),
            ("BCN", 1, *YEAR_2019),
            ("MAD", 1, "2019-12-31", "2020-01-05"),
        )
    assert stored(graph) == []


def test_a_day_outside_every_period_takes_the_nearest_and_a_forecast_the_earlier(graph):
    later = ("MAD", 200, "2020-01-04", "2020-12-31")
    store(graph, ("MAD", 100, *YEAR_2019), later, ("BCN", 5, *ALWAYS))
    gap = ("2020-01-01", "2020-01-03")
    assert passengers(graph, *gap) == [[5, 100], [5, 100], [5, 200]]
    assert passengers(graph, *gap, prefer_past=True) == [[5, 100]] * 3
    assert passengers(graph, "2018-01-01", prefer_past=True) == [[5, 100]]


@pytest.mark.parametrize(
    ("days", "distance"),
    [
        (["2019-06-05"], "holds this date"),
        (["2020-02-22"], "ends 53 days before this date"),
        (["2018-12-31"], "begins 1 day after this date"),
        (["2020-01-01", "2020-01-03"], "ends 1 to 3 days before these dates"),
        (
            ["2019-12-30", "2020-01-01"],
            "holds 2 of these dates and ends 1 day before 1 of these dates",
        ),
    ],
)
def test_the_note_names_the_period_of_most_routes_and_its_distance(graph, days, distance):
    june = ("CDG", 9, "2019-06-01", "2019-06-30")
    store(graph, ("MAD", 100, *YEAR_2019), ("BCN", 5, *YEAR_2019), june)
    note = f"Traffic is that of 1 January to 31 December 2019, which {distance}."
    assert timetable(graph, *days).notes == [note]


def test_a_study_splits_its_runs_where_routes_change_and_warns_of_old_traffic(graph, write):
    cases = "place,date,total_cases\nItaly,2020-02-01,1\nItaly,2021-06-01,900"
    og.load(graph, write("flu.csv", cases))
    closed_after = ("BCN", 5, "2020-01-01", "2020-02-10")
    store(graph, ("MAD", 100, "2020-01-01", "2020-03-31"), closed_after)
    study = open_study(graph, None, None, "covid-19", start="2020-02-01", end="2020-03-02")
    runs = [(days.start, legs["passengers"].sum()) for days, legs in study.periods("all")]
    assert runs == [(0, 105), (10, 100), (29, 100)]
    assert [len(legs) for legs in study.legs] == [2, 1]
    warning = (
        "Warning: Traffic is that of 1 January to 31 March 2020, which ends 427 days before this "
        "date."
    )
    assert warning in og.risk(graph, date="2021-06-01").attrs["notes"]
    assert warning in og.arrivals(graph, date="2021-06-01").attrs["notes"]


@pytest.mark.parametrize("seed", range(3))
def test_any_series_of_loads_leaves_the_last_figure_given_for_each_day(graph, seed):
    random = np.random.default_rng(seed)
    days = pd.date_range("2020-01-01", periods=20)
    expected = pd.DataFrame(0.0, days, ["BCN", "MAD"])
    for load in range(8):
        rows = []
        for destination in expected:
            if random.random() < 0.2:
                spans = [ALWAYS]
            else:
                spans = days[np.sort(random.choice(20, 4, replace=False))].to_numpy().reshape(2, 2)
                spans = [(first, random.choice([first, last])) for first, last in spans]
            for first, last in spans:
                figure = 10 * load + len(rows) + 1
                rows.append((destination, figure, first, last))
                expected.loc[first:last, destination] = figure
        store(graph, *rows)
        found = expected * 0
        for destination, figure, first, last in stored(graph):
            found.loc[first:last, destination] += figure
        pd.testing.assert_frame_equal(found, expected)
    assert store(graph, *rows) == [0, 0, len(rows)]


def test_saved_queries_use_one_period_as_risk_does(small, write):
    text = """origin,destination,passengers,year,airline,minutes
        FCO,MAD,100,2019,IB,0
        MAD,LIM,50,2019,IB,0
        FCO,MAD,700,2024,IB,0
        FCO,LIS,10,2024,TP,0
        LIS,LIM,20,2024,TP,0"""
    og.load(small, write("years.csv", text), network="years", per="day")
    mine = "origin,destination,passengers,month,minutes\nFCO,CDG,8,2020-01,0\nFCO,CDG,9,2020-02,0"
    og.load(small, write("mine.csv", mine), network="mine", per="day", over="years")

    def ask(name, **param):
        return og.query(small, saved=name, network="mine", param=param)

    day = "2020-02-22"
    assert column(ask("busiest-airports", date=day), "seats") == {"FCO": 109, "MAD": 50}
    assert column(ask("busiest-airports"), "seats") == {"FCO": 719, "LIS": 20}
    assert ask("routes-between", date=day)["seats"].tolist() == [100]
    assert ask("direct-destinations", airport="FCO", date=day)["id"].tolist() == ["ESP", "FRA"]
    assert ask("one-stop-hubs", airport="FCO", country="PER")["hub"].tolist() == ["LIS"]
    assert "MAD" in ask("fewest-stops", date=day, **{"from": "FCO", "to": "LIM"})["journey"][0]
    assert column(ask("unreached-neighbours"), "seats") == {"PER": 50}
    boarders = column(ask("boarding-risk"), "boarders")
    assert boarders["ESP"] == pytest.approx(100 * 3.75 * 800 / 60e6)
    risk = column(og.risk(small, network="mine"), "risk")
    assert boarders == pytest.approx({id_: risk[id_] for id_ in boarders})
