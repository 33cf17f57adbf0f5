import shutil
from contextlib import nullcontext

import numpy as np
import pandas as pd
import pytest

import outbreakgraph as og
from outbreakgraph.system import fit_files, progress
from tests.support import column, cypher

LATE = {"start": "2021-03-08"}
SHORT = {"start": "2021-03-01", "warm_up": 40, "draws": 30, "chains": 2}


def test_the_two_rhythms_are_two_cliques_and_two_stored_communities(waves):
    for _ in range(2):
        result = og.comovement(waves, write=True, null_graphs=500, **LATE)
    last = result.series.iloc[-1]
    assert list(result.series)[:8] == [
        "date",
        "vertices",
        "edges",
        "density",
        "clustering",
        "assortativity",
        "prs",
        "srs",
    ]
    assert last[["vertices", "edges", "clustering"]].tolist() == [8, 12, 1]
    assert last["clustering_high"] < 1 and last["edges_low"] < 12 < last["edges_high"]
    assert {frozenset(ids) for _, ids in result.vertices.groupby("community")["id"]} == {
        frozenset({"ITA", "FRA", "KEN", "JPN"}),
        frozenset({"ESP", "DEU", "PER", "IND"}),
    }
    for table in (result.contributions, result.regions):
        np.testing.assert_allclose(table.groupby("date")[["prs_share", "srs_share"]].sum(), 1)
    stored = """RETURN COUNT {()-[:COMOVES {outbreak: 'flu', date: date('2021-03-11')}]->()},
        COUNT {(:Score)-[:OF]->(:Country)}"""
    assert cypher(waves, stored) == [(12, 8)]
    og.remove(waves, outbreak="flu")
    assert cypher(waves, stored) == [(0, 0)]


def test_a_list_of_places_and_the_weighted_form(waves, write):
    og.load(waves, write("people.csv", "place,population\nItaly,1000000\nFrance,3000000"))
    listed = write("places.csv", "country;note\nItalia;a\nFR;b\nChile;c")
    plain, weighted = (
        og.comovement(waves, places=listed, weighted=w, null_graphs=0, **LATE)
        for w in (False, True)
    )
    totals = column(og.cases(waves), "total_cases")
    prs = (1 - totals["ITA"] / 1e6) * (1 - totals["FRA"] / 3e6)
    assert plain.series["prs"].iloc[-1] == pytest.approx(prs)
    assert weighted.series["prs"].iloc[-1] == pytest.approx(prs * plain.links["correlation"][0])
    assert "no reports for CHL" in " ".join(plain.series.attrs["notes"])
    with pytest.raises(og.InputError, match=r"bad.csv, row 2: .*Did you mean Italy"):
        og.comovement(waves, places=write("bad.csv", "Spain\nItlay"))


@pytest.mark.parametrize("spread_into_days", [False, True])
def test_weekly_reports_are_analysed_by_week_and_their_rhythm_links_nobody(
    graph, write, spread_into_days
):
    weeks = pd.date_range("2022-01-02", periods=30, freq="7D", name="date")
    totals = pd.DataFrame(
        np.random.default_rng(0).integers(500, 900, (30, 6)).cumsum(axis=0),
        weeks,
        ["ITA", "ESP", "FRA", "DEU", "PER", "KEN"],
    )
    og.load(
        graph,
        write(
            "total_cases.csv",
            (totals.resample("D").ffill() if spread_into_days else totals).to_csv(),
        ),
    )
    series = og.comovement(graph, start="2022-06-01", null_graphs=0).series
    assert set(series["date"].diff().dropna().dt.days) == {7} and series["density"].mean() < 0.25
    by_day = og.comovement(graph, start="2022-06-01", null_graphs=0, step="day").series
    assert by_day["density"].min() == 1 and "rhythm alone" in " ".join(by_day.attrs["notes"])


def test_on_whos_data_the_warning_signs_land_near_the_paper(graph, data):
    og.load(graph, data / "formats" / "who-2020-11")
    places = data / "reference" / "countries-164.csv"
    result = og.comovement(
        graph, start="2020-02-04", end="2020-09-30", places=places, null_graphs=50
    )
    series = result.series.set_index("date")
    assert str(series["density"][:"2020-03-05"].idxmax().date()) in ("2020-02-26", "2020-02-27")
    assert result.warnings.iloc[0].tolist() == [
        pd.Timestamp("2020-03-02"),
        pytest.approx(0.08, abs=0.02),
        "up",
    ]
    assert abs((series["edges"][:"2020-05"].idxmax() - pd.Timestamp("2020-03-18")).days) <= 3
    assert series["clustering"]["2020-04":].between(0.25, 0.5).mean() > 0.9
    assert (series["clustering"] > series["clustering_high"])["2020-04":].all()
    by_threshold = result.sensitivity.query("not weighted").groupby("threshold")["edges"].sum()
    assert by_threshold.is_monotonic_decreasing and by_threshold[0.5] == series["edges"].sum()


@pytest.fixture
def no_fits(waves):
    shutil.rmtree(waves.home / "fits", ignore_errors=True)
    return waves


def test_the_space_draws_each_rhythm_together_and_admits_that_it_is_short(no_fits):
    result = og.space(no_fits, radii="free", **SHORT)
    assert result.parameters["parameter"].tolist()[:3] == ["beta", "tau", "sigma"]
    by_link = result.pairs.groupby("linked")[["distance", "probability"]].mean()
    assert by_link["distance"].idxmin() and by_link["probability"].idxmax()
    assert result.radii["radius"].sum() == pytest.approx(1)
    assert result.check["predictor"].tolist() == ["latent space", "yesterday's network"]
    assert result.parameters.attrs["notes"][0].startswith("Warning")


def test_an_interrupted_fit_resumes_to_the_very_same_draws(no_fits, capsys):
    def interrupt(_):
        raise KeyboardInterrupt

    whole = og.space(no_fits, **SHORT)
    shutil.rmtree(no_fits.home / "fits")
    with pytest.raises(KeyboardInterrupt), progress.shown_by(lambda *_: nullcontext(interrupt)):
        og.space(no_fits, **SHORT)
    assert og.fits(no_fits).empty
    resumed = og.space(no_fits, **SHORT)
    assert "Taking up an interrupted fit" in capsys.readouterr().err
    assert resumed.parameters.equals(whole.parameters) and resumed.positions.equals(whole.positions)


def test_a_checkpoint_of_another_sampler_starts_the_fit_again(no_fits, capsys):
    whole = og.space(no_fits, **SHORT).parameters
    saved = no_fits.home / "fits" / f"{whole.attrs['fit']}.npz"
    saved.unlink()
    fit_files.save(saved.with_suffix(".chains"), {}, {"0.done": 10})
    assert og.space(no_fits, **SHORT).parameters.equals(whole)
    assert "starts again" in capsys.readouterr().err


def test_a_fit_is_saved_under_its_data_and_reopens_without_them(no_fits, write, monkeypatch):
    first = og.space(no_fits, **SHORT).parameters
    og.load(no_fits, write("flu.csv", "place,date,total_cases\nItaly,2021-03-05,1"))
    assert og.space(no_fits, **SHORT).parameters.attrs["fit"] != first.attrs["fit"]
    assert og.fits(no_fits)["data_sha256"].nunique() == 2
    og.remove(no_fits, outbreak="flu")
    assert og.space(no_fits, fit=first.attrs["fit"]).parameters.equals(first)
    monkeypatch.setattr(fit_files, "FORMAT", 0)
    with pytest.raises(og.InputError, match="newer outbreakgraph"):
        og.space(no_fits, fit=first.attrs["fit"])
