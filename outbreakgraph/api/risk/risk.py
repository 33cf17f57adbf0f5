"""Imported risk: the main job."""

from dataclasses import replace

import numpy as np
import pandas as pd

from outbreakgraph.analytics.risk import imported
from outbreakgraph.errors import InputError
from outbreakgraph.graph.connection import Graph
from outbreakgraph.studies.arguments import Day, check_choice, check_seed
from outbreakgraph.studies.diseases import DiseaseChoice, as_disease
from outbreakgraph.studies.exposure import SCOPES, Exposure, departures, expose, unreported_note
from outbreakgraph.studies.place_names import find_destination
from outbreakgraph.studies.results import described, on_days
from outbreakgraph.studies.risk_tables import BY_DESTINATION, Question, as_table, sums
from outbreakgraph.studies.scenarios import Closures, ScenarioChoice, as_scenario
from outbreakgraph.studies.study import Study, open_study
from outbreakgraph.system.phrases import amount

Range = tuple[float, float]


def risk(
    graph: Graph,
    *,
    date: Day | None = None,
    start: Day | None = None,
    end: Day | None = None,
    total: bool = False,
    by: str = "country",
    to: str | None = None,
    flights: str = "international",
    connections: bool = False,
    close: Closures | None = None,
    scenario: ScenarioChoice = None,
    stringency: bool = False,
    uncertainty: bool = False,
    under_reporting_range: Range | None = None,
    occupancy_range: Range | None = None,
    seed: int = 0,
    disease: DiseaseChoice = None,
    under_reporting: float | None = None,
    outbreak: str | None = None,
    network: str | None = None,
) -> pd.DataFrame:
    """The expected number of infectious passengers who land in a day (García Moreno et al.).

    `by` is country or airport (of arrival), route, airline or source (the country of origin).
    `to` keeps the flights into one country, province or airport. The columns are id, name, risk,
    share and rank, then passengers and coverage (the share of them whose origin has a report).
    `attrs["notes"]` names the data, the parameters and the gaps.

    - `start` or `end` adds date, unless `total` adds up the days.
    - `close` or `scenario` adds baseline, change, rank_change and passengers_lost.
    - `connections` follows travellers to their journey's end, adds direct, and allows `by="hub"`.
      With closures it adds banned (the risk that came between those countries) and leak (what
      still does, by other routes).
    - `uncertainty` adds the probability of at least one infection, and low and high for their
      number. Under-reporting ranges from half to twice the disease's, occupancy from 0.8 to 1.2
      times the usual, unless a range is given.
    - `stringency` thins the traffic by the loaded stringency index.

    >>> risk(connect(), date="2020-02-22", by="source", to="Spain")
    """
    check_choice("by", by, (*imported.GROUPINGS, "hub"))
    check_choice("flights", flights, SCOPES)
    if by in (("route", "airline") if connections else ("hub",)):
        raise InputError(
            "--by hub needs --connections, and with that, a journey has no one route or airline."
        )
    measures = as_scenario(scenario, close)
    study = open_study(
        graph,
        outbreak,
        network,
        as_disease(disease, under_reporting),
        date,
        start,
        end,
        stringency=stringency,
    )
    question = Question(
        by, flights, None if to is None else find_destination(to, study), connections
    )
    exposure = expose(study, measures)
    frame = as_table(sums(exposure, question), study.days, total=total)
    if (
        question.target
        and by in BY_DESTINATION
        and (question.target.kind == "country" or by == "airport")
    ):
        world = as_table(sums(exposure, replace(question, target=None)), study.days, total=total)
        frame = frame.join(
            world.set_index(["date", "id"])["rank"].rename("world_rank"), on=["date", "id"]
        )
    if study.stringency is not None and by in ("country", "source") and not total:
        frame = frame.join(study.stringency.stack().rename("stringency"), on=["date", "id"])
    period = "over these days" if total else "in a day"
    unit = "journeys, with any changes of plane" if connections else "flights"
    notes = [f"Risk is the infectious passengers expected to land {period}, on {flights} {unit}."]
    if uncertainty or under_reporting_range or occupancy_range:
        notes.append(_add_uncertainty(frame, study, under_reporting_range, occupancy_range, seed))
    notes += [*_leak_note(frame), *exposure.notes, *_gap_notes(exposure, question)]
    if total or (start is None and end is None):
        frame = frame.drop(columns="date")
    where = f" to {question.target.name}" if question.target else ""
    title = (
        f"Imported risk{where} by {by}{', with connections' * connections}, {on_days(study.days)}"
    )
    return described(frame, title, notes, study.outbreak, study.network)


def _add_uncertainty(
    frame: pd.DataFrame,
    study: Study,
    under_reporting: Range | None,
    occupancy: Range | None,
    seed: int,
) -> str:
    from outbreakgraph.analytics.risk.uncertainty import Ranges, importations

    check_seed(seed)
    usual = study.disease.under_reporting or 1
    low, high = under_reporting or (usual / 2, usual * 2)
    ranges = Ranges((low / usual, high / usual), occupancy or (0.8, 1.2))
    factors = ranges.factors(seed)
    for column, prefix in (("risk", ""), ("baseline", "baseline_")):
        for name, values in (
            importations(frame[column].to_numpy(), factors).items() if column in frame else ()
        ):
            frame[prefix + name] = values
    return (
        "Probability is of at least one imported infection; low and high hold their number 95% of the "
        f"time. That allows for chance, for {amount(low)} to {amount(high)} infections a reported "
        f"case, and for {ranges.occupancy[0]:g} to {ranges.occupancy[1]:g} times the passengers."
    )


def _leak_note(frame: pd.DataFrame) -> list[str]:
    if "leak" not in frame or not (banned := frame["banned"].sum()):
        return []
    return [
        f"Of the {amount(banned)} that came between the countries whose flights are closed, "
        f"{frame['leak'].sum() / banned:.0%} still arrives by other routes."
    ]


def _gap_notes(exposure: Exposure, question: Question) -> list[str]:
    study = exposure.study
    leaving = np.zeros(exposure.usual.infectious.shape)
    for days, legs in study.periods("all" if question.connections else question.scope):
        counted = question.lands_in(study.airports)[legs["destination"]] | question.connections
        leaving[days] = departures(exposure, legs[counted])
    if leaving.any():
        return unreported_note(exposure, leaving)
    into = f" into {question.target.name}" if question.target else ""
    kind = "" if question.scope == "all" else f"{question.scope} "
    return [f"Warning: the network has no {kind}passengers{into}. See --flights."]
