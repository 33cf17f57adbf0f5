import pandas as pd
import pytest

import outbreakgraph as og
from outbreakgraph.analytics.forecasts.arrivals.methods import METHODS
from tests.support import column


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


def test_a_land_border_counts_beside_distance(graph, write):
    """Morocco borders Spain, at Ceuta and Melilla. Algeria, of like size and distance, does not."""
    og.load(graph, write("a.csv", "place,date,total_cases\nSpain,2026-09-01,9"))
    score = og.arrivals(graph).set_index("id")["score"]
    assert set(score.index[:5]) == {"AND", "FRA", "GIB", "MAR", "PRT"}
    assert score["MAR"] > 3 * score["DZA"]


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
    hub = og.curve(sample, date="2020-04-20", hubverse=True)
    assert set(hub["target"]) == {"wk cum cases", "wk inc cases"}
    hub = hub.groupby(["target", "location", "horizon"])["value"]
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
