"""Play the outbreak forward, worldwide and many times."""

from dataclasses import dataclass

import pandas as pd

from outbreakgraph.analytics.risk.disease import Disease
from outbreakgraph.analytics.risk.scenario import Measures
from outbreakgraph.api.data.default_network import get_network_if_none
from outbreakgraph.errors import NoAnswerError
from outbreakgraph.graph.connection import Graph
from outbreakgraph.studies.arguments import Day, as_it_stood, check_range, check_seed
from outbreakgraph.studies.diseases import DiseaseChoice
from outbreakgraph.studies.origins import Origins, as_origins
from outbreakgraph.studies.outlook import open_outlook
from outbreakgraph.studies.results import described, on_days
from outbreakgraph.studies.scenarios import (
    Closures,
    ScenarioChoice,
    as_scenario,
    rebooking_note,
    resolve,
)
from outbreakgraph.studies.simulated_world import SimulatedWorld
from outbreakgraph.studies.sources import UnderReporting
from outbreakgraph.studies.track_record import record_note
from outbreakgraph.system import progress
from outbreakgraph.system.parallel import run_parts
from outbreakgraph.system.phrases import counted

_MOST_DAYS, _MOST_RUNS = 365, 100_000
_LEFT_OUT = {
    "contact": "Warning: {} spreads by close contact. The model mixes everyone alike, and leaves out "
    "households, hospitals, networks of contact and the isolation of cases. So it overstates how far "
    "the disease spreads once it has arrived.",
    "mosquitoes": "Warning: {} needs mosquitoes. The model leaves out where and in which season they "
    "live, and lets it spread everywhere. Trust the first arrivals from its sources, and not the spread "
    "in or from places with no such mosquitoes.",
}


@dataclass(frozen=True)
class Simulation:
    """The tables of `simulate`. Under a scenario, each has the baseline's figures beside its own."""

    arrivals: pd.DataFrame
    """By country: the probability of being reached, and its arrival_day, low and high (95%)."""
    weekly: pd.DataFrame
    """By week and country, and for the world: infections, low and high, and the mean imported."""
    sources: pd.DataFrame
    """For each country, the share of its runs in which each other brought its first infection."""
    spread: pd.DataFrame
    """By week and country: the probability of having been reached by then."""


def simulate(
    graph: Graph,
    *,
    date: Day | None = None,
    days: int = 120,
    runs: int = 500,
    origin: Origins = None,
    doubling: float | None = None,
    reproduction: float | None = None,
    reproduction_sd: float | None = None,
    close: Closures | None = None,
    scenario: ScenarioChoice = None,
    disease: DiseaseChoice = None,
    under_reporting: UnderReporting = None,
    seed: int = 0,
    scheduler: str | None = None,
    outbreak: str | None = None,
    network: str | None = None,
    as_of: Day | None = None,
) -> Simulation:
    """Project a stochastic SEIR epidemic around every airport, for `days` after `date`.

    It starts from the infections that `imports` estimates, of an outbreak or of an `origin`. Its
    reproduction number is `reproduction`, or else that of their growth, or else the disease's. A country
    is reached when someone infected arrives, and its days are among the runs that reach it. `close` or
    `scenario` adds days_gained against the same runs with no measures.
    """
    # These bring in Numba, which is slow to import.
    from outbreakgraph.analytics.decisions.simulation.runs import added, parts_of, tally
    from outbreakgraph.api.decisions.simulation_tables import Tables

    check_range("days", days, 7, _MOST_DAYS)
    check_range("runs", runs, 1, _MOST_RUNS)
    check_range("reproduction", reproduction or 0, 0, 30)
    check_range("reproduction-sd", reproduction_sd or 0, 0, 30)
    check_seed(seed)
    what_if = as_scenario(scenario, close)
    notes = get_network_if_none(graph, network) if as_origins(origin) else []
    outlook = open_outlook(
        as_it_stood(graph, as_of),
        origin=origin,
        doubling=doubling,
        date=date,
        disease=disease,
        under_reporting=under_reporting,
        outbreak=outbreak,
        network=network,
    )
    study = outlook.study
    if not outlook.sources.trend.weekly_cases.any():
        raise NoAnswerError(
            f"No place with flights had new cases in the week to {study.days[0].date()}, so there is "
            "nothing to play forward. Choose another --date."
        )
    measures = None
    if what_if:
        measures, scenario_notes = resolve(what_if, study, days_ahead=days)
        notes += [*scenario_notes, *_unused_notes(measures)]
        if what_if.close:
            notes.append(rebooking_note(what_if.rebook))
    world = SimulatedWorld(outlook, days, reproduction, reproduction_sd, seed)
    plan = world.plan(measures)
    parts = [(plan, some) for some in parts_of(runs)]
    with progress.task("Simulating", len(parts)) as advance:
        tables = Tables(
            added(run_parts(tally, parts, scheduler, advance)), world.countries, study.days[0]
        )

    finding = tables.finding()
    notes = [
        finding,
        *_assumptions(
            study.disease, runs, world.reproductions[1], has_measures=measures is not None
        ),
        record_note("simulate"),
        *notes,
        *(note for note in outlook.notes if not note.startswith("Their growth")),
    ]

    def titled(title: str, frame: pd.DataFrame) -> pd.DataFrame:
        heading = f"{title}, in the {counted(days, 'day')} after {on_days(study.days)}"
        return described(frame, heading, notes, study.outbreak, study.network, finding=finding)

    return Simulation(
        arrivals=titled("Projected arrivals", tables.arrivals()),
        weekly=titled("Projected infections a week", tables.weekly()),
        sources=titled("Projected sources of first infections", tables.sources()),
        spread=titled("Projected spread", tables.spread()),
    )


def _assumptions(
    disease: Disease, runs: int, reproduction: str, *, has_measures: bool
) -> list[str]:
    notes = [
        f"This is a projection from {counted(runs, 'run')}, and no forecast. It assumes that nobody is "
        "immune, that nobody reacts beyond any scenario, and that people mix evenly around each airport "
        "and move only by air.",
        f"{reproduction} A generation takes {disease.generation_days:g} days.",
        "A country is reached when someone infected arrives, which is days or weeks before a case is "
        "reported there. Its days are among the runs that reach it; low and high hold 95% of those.",
    ]
    if has_measures:
        notes.append(
            "Days gained compare each run with itself under no measures. Where the measures keep the "
            "disease out to the end, the gain counts only up to then."
        )
    if disease.spreads_by in _LEFT_OUT:
        notes.append(_LEFT_OUT[disease.spreads_by].format(disease.name))
    return notes


def _unused_notes(measures: Measures) -> list[str]:
    if not measures.places:
        return []
    return [
        "Warning: a simulation does not use the scenario's [places]. transmission_cut changes their course."
    ]
