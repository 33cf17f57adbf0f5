"""The best closures for a budget of lost passengers, beside the blunter measures."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from outbreakgraph.analytics.decisions import closures
from outbreakgraph.analytics.risk import imported
from outbreakgraph.analytics.risk.scenario import Scenario
from outbreakgraph.graph.connection import Graph
from outbreakgraph.studies import journeys
from outbreakgraph.studies.arguments import Day, check_choice, check_range
from outbreakgraph.studies.diseases import DiseaseChoice, as_disease
from outbreakgraph.studies.exposure import SCOPES, expose
from outbreakgraph.studies.place_names import Named, find_destination
from outbreakgraph.studies.results import described, on_days
from outbreakgraph.studies.risk_tables import Question, as_table, sums
from outbreakgraph.studies.study import Study, open_study, with_history
from outbreakgraph.system import progress
from outbreakgraph.system.phrases import amount, counted

_BANS = 3
_GROWTH_DAYS = 7
_CURVE_BUDGETS = np.array([0, 0.5, 1, 2, 3, 5, 7.5, 10, 15, *range(20, 101, 10)]) / 100
_CURVE_GAP = 3e-3


@dataclass(frozen=True)
class _Case:
    study: Study
    target: Named
    scope: str

    def table(self, by: str, scenario: Scenario | None = None) -> pd.DataFrame:
        question = Question(by, self.scope, self.target, connections=False)
        return as_table(sums(expose(self.study, scenario), question), self.study.days, total=False)

    def connected_risk(self, scenario: Scenario | None = None) -> float:
        exposure = expose(self.study, scenario)
        legs = self.study.legs_of_day("all")
        return float(self.arriving(exposure.changed_legs(legs), exposure.changed)[0])

    def arriving(self, legs: pd.DataFrame, boarders: imported.Boarding) -> np.ndarray:
        """By day, the infectious whose journeys end at the target."""
        airports = self.study.airports
        travel = journeys.travel(legs, boarders, slice(None), only_risk=True)
        pairs = journeys.counted_pairs(
            pd.factorize(airports["country"])[0], self.scope, self.target.holds(airports)
        )
        return travel.risk @ travel.journeys.exits.sum(axis=1, where=pairs)


def optimise(
    graph: Graph,
    *,
    to: str,
    budget: float = 0.1,
    screening: float = 0.4,
    show: str = "closures",
    date: Day | None = None,
    flights: str = "international",
    disease: DiseaseChoice = None,
    under_reporting: float | None = None,
    outbreak: str | None = None,
    network: str | None = None,
) -> pd.DataFrame:
    """The routes into `to` whose closure removes the most risk, for at most `budget` of its passengers.

    The columns are closure, risk_removed and passengers_lost. `show="curve"` gives the best for every
    budget instead, and `show="alternatives"` sets the answer beside country bans, empty middle seats
    and entry screening that finds a share `screening` of the infectious. Whichever is shown, `attrs`
    holds all three as dicts of lists, and under "scenario", the answer as the text of a scenario file.
    """
    check_range("budget", budget, 0, 1)
    check_range("screening", screening, 0, 1)
    check_choice("show", show, ("closures", "curve", "alternatives"))
    check_choice("flights", flights, SCOPES)
    study = open_study(graph, outbreak, network, as_disease(disease, under_reporting), date)
    case = _Case(study, find_destination(to, study), flights)
    routes = case.table("route")
    inbound = case.table("airport")["passengers"].sum()
    risk, passengers = routes["risk"].to_numpy(), routes["passengers"].to_numpy()
    chosen, gap = closures.best(risk, passengers, budget * inbound)
    columns = {
        "closure": "route:" + routes["id"],
        "risk_removed": risk,
        "passengers_lost": passengers,
        "name": routes["name"],
    }
    answer = pd.DataFrame(columns)[chosen]
    scenario = Scenario(
        f"Best closures for {case.target.name}, {study.days[0].date()}", tuple(answer["closure"])
    )
    growth = _growth_per_day(graph, case)
    others = _alternatives(case, scenario, screening, risk.sum(), inbound, growth)
    tables = {
        "closures": answer,
        "curve": _curve(risk, passengers, inbound, {budget: chosen}, others),
        "alternatives": others,
    }
    notes = [*_findings(case, others, len(answer), growth), *expose(study).notes]
    if gap:
        notes.insert(
            0,
            f"Warning: too many routes tie to prove this the best; at most {gap:.3%} more could be removed.",
        )
    titles = {
        "closures": f"Best closures for {budget * 100:g}% of passengers",
        "curve": "The best for each budget",
        "alternatives": "Measures compared",
    }
    facts = {name: table.to_dict("list") for name, table in tables.items()}
    title = f"{titles[show]}: {case.target.name}, {on_days(study.days)}"
    return described(
        tables[show],
        title,
        notes,
        study.outbreak,
        study.network,
        scenario=scenario.to_toml(),
        **facts,
    )


def _curve(
    risk: np.ndarray,
    passengers: np.ndarray,
    inbound: float,
    solved: dict[float, np.ndarray],
    others: pd.DataFrame,
) -> pd.DataFrame:
    """It is solved at each ban's cost too, or a ban could lie above its straight lines."""
    bans = np.ceil(others["lost_share"][others["measure"].str.startswith("Ban")] * 1e3) / 1e3
    budgets = sorted({*_CURVE_BUDGETS, *bans.clip(upper=1), *solved})
    choices = np.array(
        [
            solved[b]
            if b in solved
            else closures.best(risk, passengers, b * inbound, _CURVE_GAP)[0]
            for b in budgets
        ]
    )
    frame = pd.DataFrame(
        {
            "budget": budgets,
            "closures": choices.sum(axis=1),
            "risk_removed": choices @ risk,
            "passengers_lost": choices @ passengers,
        }
    )
    return _with_shares(frame, risk.sum(), inbound)


def _with_shares(frame: pd.DataFrame, risk: float, inbound: float) -> pd.DataFrame:
    return frame.assign(
        removed_share=frame["risk_removed"] / (risk or 1),
        lost_share=frame["passengers_lost"] / (inbound or 1),
    )


def _alternatives(
    case: _Case, best: Scenario, screening: float, risk: float, inbound: float, growth: float
) -> pd.DataFrame:
    measures = {
        "Best closures": best,
        "Middle seat empty": Scenario(middle_seat_empty=True),
        **dict(_bans(case)),
    }
    rows, connected = [], case.connected_risk()
    with progress.task("Scoring each measure with connections", len(measures)) as advance:
        for name, scenario in measures.items():
            change, lost = case.table("airport", scenario)[["change", "passengers_lost"]].sum()
            removed = connected - case.connected_risk(scenario)
            rows.append((name, 0 - change, lost, removed / (connected or 1)))
            advance(1)
    name = f"Entry screening that finds {screening:.0%}"
    rows.append((name, screening * risk, 0, screening * (connected > 0)))
    frame = _with_shares(
        pd.DataFrame(
            rows, columns=["measure", "risk_removed", "passengers_lost", "connected_share"]
        ),
        risk,
        inbound,
    )
    connected_share = frame.pop("connected_share")
    return frame.assign(
        connected_share=connected_share,
        days_gained=closures.delay_days(connected_share.to_numpy(), growth),
    )


def _bans(case: _Case) -> Iterator[tuple[str, Scenario]]:
    """All flights in from each of the largest sources."""
    sources, routes = case.table("source"), case.table("route")["id"]
    origins = case.study.airports["country"].reindex(routes.str.split("-").str[0]).to_numpy()
    for source in sources[sources["risk"] > 0].head(_BANS).itertuples():
        if case.target.kind == "country":
            closed: tuple[str, ...] = (f"country:{source.id}-{case.target.id}",)
        else:
            closed = tuple("route:" + routes[origins == source.id])
        yield f"Ban flights from {source.name}", Scenario(close=closed)


def _growth_per_day(graph: Graph, case: _Case) -> float:
    """How fast the risk to the place has grown in a week, on today's traffic. Journeys are used, so
    that it is defined wherever a measure has something to remove."""
    areas = with_history(graph, case.study, _GROWTH_DAYS)
    legs = case.study.legs_of_day("all")
    then, now = case.arriving(legs, imported.boarding(areas, case.study.disease))[[0, -1]]
    return float(np.log(now / then) / _GROWTH_DAYS) if then > 0 and now > 0 else np.nan


def _findings(case: _Case, alternatives: pd.DataFrame, routes: int, growth: float) -> list[str]:
    best = alternatives.iloc[0]
    if not routes:
        return [
            f"No route into {case.target.name} both carries risk and fits the budget, so there is nothing to close."
        ]
    if np.isnan(best["days_gained"]):
        delay = (
            "The risk has not been growing for a week, or none is left, so no delay can be stated. "
            "Closures cut arrivals by air; they do not stop an outbreak."
        )
    else:
        delay = (
            f"At the present growth of {np.expm1(growth):.0%} a day, the risk is back where it was in "
            f"{best['days_gained']:.1f} days. That is a delay, not prevention."
        )
    return [
        f"Closing {counted(routes, 'route')} removes {best['removed_share']:.0%} of the risk on direct flights, for "
        f"{best['lost_share']:.1%} of the passengers ({amount(best['passengers_lost'])} a day). With "
        f"connecting passengers, it removes {best['connected_share']:.0%}.",
        delay,
        "The share that screening finds is an assumption.",
    ]
