import pandas as pd
import pytest

import outbreakgraph as og
from outbreakgraph.analytics.forecasts.arrivals.methods import METHODS
from tests.support import column, contents


def test_nothing_after_a_forecasts_date_can_change_it(waves, write):
    def forecasts():
        return [og.arrivals(waves, date="2021-02-06", method=m) for m in METHODS] + [
            og.curve(waves, date="2021-02-06")
        ]

    before = forecasts()
    later = "place,date,total_cases\n" + "".join(
        f"{p},2021-02-07,999999\n" for p in ("ITA", "IND", "CHL", "Hubei")
    )
    og.load(waves, write("flu.csv", later))
    for was, now in zip(before, forecasts(), strict=True):
        pd.testing.assert_frame_equal(was, now, check_exact=True)
    assert set(before[0]["id"]) == {"JPN", "IND"} and before[-1]["total_cases"].notna().any()


def test_one_report_is_enough_for_sensible_probabilities(graph, write):
    og.load(graph, write("a.csv", "place,date,total_cases\nUganda,2026-09-01,9"))
    by_land = og.arrivals(graph)
    assert {"KEN", "RWA"} <= set(by_land["id"][:8]) and "No air network" in " ".join(
        by_land.attrs["notes"]
    )
    og.load(
        graph,
        write("air.csv", "origin,destination,passengers\nEBB,DXB,900\nEBB,AMS,100\nLIM,SCL,900"),
    )
    by_air = og.arrivals(graph)
    assert (
        by_air["id"].tolist()[:2] == ["ARE", "NLD"]
        and by_air["score"].between(0, 0.9, "neither").all()
    )
    assert (og.arrivals(graph, horizon=28)["score"] > by_air["score"]).all()


def test_the_backtest_scores_what_the_forecast_would_have_said(waves):
    day = "2021-01-20"
    scored = og.arrivals(waves, backtest=True, start=day, end=day).set_index("method")
    said = og.arrivals(waves, date=day)
    came = said["id"].isin(["DEU", "KEN"])  # on 22 and 29 January
    assert scored.loc["default", "brier"] == pytest.approx(((said["score"] - came) ** 2).mean())
    assert scored.loc["passengers", "precision_at_10"] == 2 / 5
    assert set(scored.index) == set(METHODS)


def test_on_the_sample_the_baselines_land_near_independent_figures(sample):
    scored = og.arrivals(sample, backtest=True, start="2020-01-22", end="2020-03-04").set_index(
        "method"
    )
    assert scored.loc["passengers", ["precision_at_10", "auc"]].tolist() == pytest.approx(
        [0.60, 0.84], abs=0.05
    )
    assert (
        scored.loc["default", "auc"]
        > scored.loc["common-neighbours", "auc"]
        > scored.loc["random", "auc"]
    )
    by_links = og.arrivals(
        sample, backtest=True, end="2020-02-13", horizon=21, protocol="paper", by="place"
    )
    assert set(by_links["dates"]) == {2}


def test_every_place_has_a_curve_or_a_reason_and_the_hub_layout_is_ordered(sample):
    result = og.curve(sample, date="2020-04-20")
    assert list(result)[:5] == ["id", "date", "total_cases", "low", "high"]
    assert ((result["reason"] == "") == result["high"].notna()).all()
    made = result.dropna(subset="high")
    assert (
        len(made) > 100
        and (made["no_growth"] <= made["low"]).all()
        and (made["total_cases"] <= made["high"]).all()
    )
    hub = og.curve(sample, date="2020-04-20", hubverse=True).groupby(["location", "horizon"])[
        "value"
    ]
    assert set(hub.size()) == {23} and hub.is_monotonic_increasing.all()
    scored = og.curve(
        sample, backtest=True, start="2020-04-06", end="2020-04-06", weeks=1
    ).set_index("method")
    then, actual = (
        og.curve(sample, date="2020-04-06", weeks=1).dropna(subset="total_cases"),
        og.cases(sample, date="2020-04-13"),
    )
    ratio = then["id"].map(column(actual, "total_cases")).astype(float) / then["no_growth"]
    assert scored.loc["no growth", "mean_log_error"] == pytest.approx(
        ratio.transform("log").abs().mean()
    )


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
