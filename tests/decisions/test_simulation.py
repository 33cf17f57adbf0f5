"""The simulation against epidemic theory, and as a public function."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import outbreakgraph as og
from outbreakgraph.analytics.decisions.simulation import draws, runs, summaries
from outbreakgraph.analytics.decisions.simulation.lanes import LANES
from outbreakgraph.analytics.decisions.simulation.model import Stages, Start, Trips
from outbreakgraph.places import countries
from outbreakgraph.places.nearby import people_around

# One process compiles the kernel for them all.
pytestmark = pytest.mark.xdist_group("_scratch")

STAGES = Stages(latent_days=3.0, infectious_days=4.0, dispersion=1.0, infectious_who_fly=1.0)
HEADLINE = {
    "origin": "Italy=300",
    "disease": "covid-19",
    "date": "2026-03-01",
    "days": 56,
    "runs": 64,
}


def plan_of(people, trips, *, seeds, reproduction, days, stages=STAGES, left=None):
    """Each place is a group, and the first has the seeds. Under measures, a share of travel is `left`."""
    places = len(people)
    origin, destination, travellers = np.array(trips, float).reshape(-1, 3).T
    laid = Trips(origin.astype(int), destination.astype(int), np.array(people), np.arange(places))
    start = Start(
        latent=np.full((1, 1), seeds),
        infectious=np.zeros((1, 1)),
        homes=np.eye(1, places),
        reproduction=np.full((1, places), float(reproduction)),
        is_reached=np.zeros(places, bool),
    )
    measures = None if left is None else laid.regime(travellers * left)
    return runs.Plan(
        laid.world, stages, start, laid.regime(travellers), measures, np.ones(days, bool), 0
    )


def removed(plan, count):
    batches = (runs.play_batch(plan, first, plan.usual)[0] for first in range(0, count, LANES))
    return np.concatenate([state.removed[0] for state in batches])


@pytest.mark.parametrize("reproduction", [1.5, 3])
def test_one_population_reaches_the_deterministic_final_size(reproduction):
    plan = plan_of([1_000_000], [], seeds=100, reproduction=reproduction, days=500)
    size = optimize.brentq(lambda z: z + np.expm1(-reproduction * z), 0.01, 1)
    assert removed(plan, 32).mean() / 1e6 == pytest.approx(size, abs=0.003)


@pytest.mark.parametrize("dispersion", [0.16, 1, 50])
def test_chains_die_out_as_often_as_a_branching_process(dispersion):
    stages = STAGES._replace(dispersion=float(dispersion))
    plan = plan_of([1_000_000], [], seeds=1, reproduction=2.5, days=150, stages=stages)
    of_one = optimize.brentq(
        lambda q: (1 + 2.5 * (1 - q) / dispersion) ** -dispersion - q, 0, 0.999
    )
    of_a_poisson_number = np.exp(of_one - 1)
    assert (removed(plan, 4000) < 1000).mean() == pytest.approx(of_a_poisson_number, abs=0.025)


@pytest.mark.parametrize("cut", [0.5, 0.9])
def test_cutting_travel_delays_the_first_export_by_the_formula(cut):
    rate = 0.1
    reproduction = (1 + 3 * np.expm1(rate)) * (1 + 4 * np.expm1(rate))
    plan = plan_of(
        [10**9, 10**6], [(0, 1, 1000)], seeds=200, reproduction=reproduction, days=140, left=1 - cut
    )
    gained = runs.tally(plan, range(800)).gained[1]
    mean = np.average(np.arange(-140, 141), weights=gained)
    assert gained.sum() == 800 and mean == pytest.approx(-np.log(1 - cut) / rate, abs=0.5)
    _, low, high = summaries.median_and_interval(gained, np.arange(-140, 141))
    assert high - low <= 4  # the same runs, later


def test_people_are_conserved_and_whole():
    people = [50_000, 300, 2_000_000, 7]
    trips = [(a, b, 40) for a in range(4) for b in range(4) if a != b]
    plan = plan_of(people, trips, seeds=30, reproduction=3, days=70)
    state, outcome = runs.play_batch(plan, 0, plan.usual)
    stages = np.stack(state[:4])
    assert (people == stages.sum(axis=0).T).all() and stages.min() >= 0 and stages.dtype.kind == "i"
    assert (outcome.reached_on >= 0).all()


@pytest.mark.parametrize(("trials", "chance"), [(5, 0.3), (1000, 0.004), (40, 0.9), (10**6, 0.01)])
def test_counts_follow_the_binomial_distribution(trials, chance):
    shares = np.linspace(0.001, 0.999, 500)
    ours = np.array([draws.binomial(trials, chance, share) for share in shares])
    assert np.abs(ours - stats.binom.ppf(shares, trials, chance)).mean() < 0.05


def test_countries_keep_their_people_and_towns_go_to_their_own_airport():
    airports = pd.DataFrame(
        {"country": "ITA", "latitude": [41.8, 45.6, 35.5], "longitude": [12.2, 8.7, 12.6]}
    )
    rome, milan, lampedusa = people_around(airports, np.array([50_000, 40_000, 300]))
    assert rome + milan + lampedusa == countries.population("ITA")
    assert min(rome, milan) > 15e6 > 2e6 > lampedusa


@pytest.fixture
def chain(graph, write):
    """Italy reaches Peru directly, and Kenya only once Spain has an epidemic or passes travellers on."""
    pairs = [("FCO", "MAD", 4000), ("MAD", "NBO", 300), ("FCO", "LIM", 30), ("SYD", "AKL", 900)]
    rows = "".join(f"{a},{b},{n}\n{b},{a},{n}\n" for a, b, n in pairs)
    og.load(graph, write("air.csv", f"origin,destination,passengers\n{rows}"))
    return graph


def test_the_tables_say_when_and_from_where(chain):
    played = og.simulate(chain, **HEADLINE)
    assert list(played.arrivals.columns[:6]) == [
        "id",
        "name",
        "probability",
        "arrival_day",
        "low",
        "high",
    ]
    rows = played.arrivals.set_index("id")
    assert rows["arrival_day"]["ITA"] == 0 < rows["arrival_day"]["ESP"] < rows["arrival_day"]["PER"]
    assert rows["probability"]["AUS"] == 0 and rows["main_source"]["ESP"] == "Italy"
    assert played.sources.groupby("id")["share"].sum().to_numpy() == pytest.approx(1)
    world = played.weekly[played.weekly["id"] == "world"]
    assert len(world) == 8 and world["infections"][:4].is_monotonic_increasing
    assert "projection" in played.arrivals.attrs["notes"][1]


def test_measures_gain_days_only_while_they_hold(chain, write):
    def gained(text):
        arrivals = og.simulate(chain, scenario=write("s.toml", text), **HEADLINE).arrivals
        return arrivals.set_index("id").loc["PER", "days_gained"]

    assert gained("screening = {Peru = 0.9}") > gained("screening = {Peru = 0.5}") > 0
    assert gained("transmission_cut = {Italy = 0.6}") > 0
    assert gained('close = ["country:PER"]\nfirst_day = 2026-04-25') == 0


def test_another_seed_gives_other_runs(chain):
    here = og.simulate(chain, **HEADLINE)
    assert not og.simulate(chain, seed=1, **HEADLINE).weekly.equals(here.weekly)


def test_a_loaded_outbreak_goes_on_at_its_own_growth(chain, write):
    days = pd.date_range("2026-01-04", periods=6, freq="7D")
    rows = "".join(f"Italy,{day.date()},{round(900 * 1.5**n)}\n" for n, day in enumerate(days))
    og.load(chain, write("cases.csv", f"place,date,new_cases\n{rows}"))
    disease = replace(og.Disease(), spreads_by="mosquitoes")
    weekly = og.simulate(chain, days=28, runs=128, disease=disease).weekly
    italy = weekly.loc[weekly["id"] == "ITA", "infections"].to_numpy()
    assert (italy[3] / italy[0]) ** (1 / 3) == pytest.approx(1.5, rel=0.08)
    assert any(
        note.startswith("Warning") and "mosquitoes" in note for note in weekly.attrs["notes"]
    )
