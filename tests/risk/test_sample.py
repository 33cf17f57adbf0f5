"""The product on real data, beside García Moreno et al."""

import pytest

import outbreakgraph as og
from tests.support import column


def test_spain_ranks_near_the_paper_with_italy_as_its_main_source(sample):
    assert column(og.risk(sample, date="2020-02-22"), "rank")["ESP"] == pytest.approx(17, abs=5)
    assert column(og.risk(sample, date="2020-03-08"), "rank")["ESP"] == pytest.approx(3, abs=1)
    assert og.risk(sample, date="2020-02-22", to="Spain", by="source")["id"][0] == "ITA"
    assert {"GBR", "DEU", "ESP", "FRA"} <= set(og.risk(sample, date="2020-02-29")["id"][:10])


def test_wuhan_carries_hubeis_prevalence(sample):
    result = og.risk(sample, date="2020-02-05", by="route")
    flight = result.set_index("id").loc["WUH-HKG"]
    # Hubei went from 3,554 to 19,665 cases that week, among 57.75 million people.
    assert flight["risk"] / flight["passengers"] == pytest.approx(
        3.75 * 16_111 / 57_752_557, rel=0.015
    )


def test_closing_italy_to_spain_removes_exactly_italys_share(sample):
    view = {"date": "2020-02-22", "to": "Spain"}
    from_italy = column(og.risk(sample, by="source", **view), "risk")["ITA"]
    assert og.risk(sample, close="country:ITA-ESP", **view)["change"][0] == pytest.approx(
        -from_italy, rel=1e-12
    )


def test_a_correction_is_kept_and_abandoned_recoveries_are_unknown(sample):
    assert column(og.cases(sample, date="2021-05-20"), "new_cases")["FRA"] < -300_000
    assert column(og.risk(sample, date="2021-05-20", by="source"), "risk")["FRA"] == 0
    history = og.query(sample, saved="case-history").set_index("date")["total_recovered"].dropna()
    assert str(history.index[-1]) == "2021-08-04"


def test_validation_lands_near_the_paper_with_its_baselines(sample):
    result = og.validate(sample, start="2020-01-22", end="2020-03-31")
    assert list(result)[:5] == ["indicator", "horizon", "pearson", "spearman", "kendall"]
    spearman = result.set_index(["indicator", "horizon"])["spearman"]
    assert spearman["risk"].tolist() == pytest.approx([0.660, 0.726, 0.726], abs=0.1)
    assert spearman["cases", 0] == pytest.approx(1)
    assert spearman.notna().all() and len(spearman) == 18


def test_loading_it_again_changes_nothing(sample, data):
    assert og.demo(sample, data=data / "sample")[["added", "changed"]].to_numpy().sum() == 0


def test_a_long_span_gives_the_same_reports_as_its_days_alone(sample):
    """Most of a large outbreak is read by another query."""
    whole = og.cases(sample, start="2020-01-22", end="2023-03-09", by="place")
    for day in ("2020-01-22", "2021-05-20", "2023-03-09"):
        alone = og.cases(sample, date=day, by="place")
        assert column(whole[whole["date"] == day], "total_cases") == column(alone, "total_cases")
