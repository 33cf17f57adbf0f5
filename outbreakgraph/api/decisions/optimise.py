"""The best closures for a budget of lost passengers, beside the blunter measures."""

import numpy as np
import pandas as pd

from outbreakgraph.analytics.decisions import closures, growth, trade_off
from outbreakgraph.analytics.risk import imported
from outbreakgraph.analytics.risk.scenario import Scenario
from outbreakgraph.api.decisions.alternatives import compare
from outbreakgraph.graph.connection import Graph
from outbreakgraph.studies.arguments import Day, check_choice, check_range
from outbreakgraph.studies.diseases import DiseaseChoice, as_disease
from outbreakgraph.studies.exposure import SCOPES, expose
from outbreakgraph.studies.inbound import Inbound
from outbreakgraph.studies.place_names import Named, find_destination
from outbreakgraph.studies.results import described, on_days
from outbreakgraph.studies.study import open_study, with_history
from outbreakgraph.system.phrases import amount, counted

SCREENING_NOTE = "The share that screening finds is an assumption."
_GROWTH_DAYS = 7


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
    target = find_destination(to, study)
    inbound = Inbound(study=study, target=target, scope=flights)

    routes = inbound.direct_risk("route")
    risk, passengers = routes["risk"].to_numpy(), routes["passengers"].to_numpy()
    # A route from an origin with no report has no row, but its passengers count in the budget.
    all_passengers = inbound.direct_risk("airport")["passengers"].sum()
    chosen, gap = closures.best(risk, passengers, budget * all_passengers)
    answer = _as_closures(routes[chosen])
    scenario = Scenario(
        name=f"Best closures for {target.name}, {study.days[0].date()}",
        close=tuple(answer["closure"]),
    )

    growth_per_day = _growth_per_day(graph, inbound)
    alternatives = compare(
        inbound,
        scenario,
        screening=screening,
        all_risk=risk.sum(),
        all_passengers=all_passengers,
        growth_per_day=growth_per_day,
    )
    curve = trade_off.curve(
        risk,
        passengers,
        all_passengers=all_passengers,
        solved={budget: chosen},
        ban_costs=alternatives.ban_costs,
    )

    notes = [
        *_unproved_note(gap),
        *_findings(target, alternatives.best_closures, len(answer), growth_per_day),
        *expose(study).notes,
    ]
    tables = {"closures": answer, "curve": curve, "alternatives": alternatives.table}
    return described(
        tables[show],
        f"{_heading(show, budget)}: {target.name}, {on_days(study.days)}",
        notes,
        study.outbreak,
        study.network,
        scenario=scenario.to_toml(),
        **{name: table.to_dict("list") for name, table in tables.items()},
    )


def _as_closures(routes: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "closure": "route:" + routes["id"],
            "risk_removed": routes["risk"],
            "passengers_lost": routes["passengers"],
            "name": routes["name"],
        }
    )


def _growth_per_day(graph: Graph, inbound: Inbound) -> float:
    """How fast the risk to the place has grown in a week, on today's traffic.

    Journeys are used, so that it is defined wherever a measure has something to remove.
    """
    study = inbound.study
    boarders = imported.boarding(with_history(graph, study, _GROWTH_DAYS), study.disease)
    daily_risk = inbound.connected_risk_by_day(study.legs_of_day("all"), boarders)
    return growth.growth_per_day(daily_risk)


def _heading(show: str, budget: float) -> str:
    if show == "curve":
        return "The best for each budget"
    if show == "alternatives":
        return "Measures compared"
    return f"Best closures for {budget * 100:g}% of passengers"


def _unproved_note(gap: float) -> list[str]:
    if not gap:
        return []
    return [
        f"Warning: too many routes tie to prove this the best; at most {gap:.3%} more could be "
        "removed."
    ]


def _findings(target: Named, best: pd.Series, routes: int, growth_per_day: float) -> list[str]:
    """`best` is the best closures' row among the alternatives."""
    if not routes:
        return [
            f"No route into {target.name} both carries risk and fits the budget, so there is "
            "nothing to close."
        ]
    effect = (
        f"Closing {counted(routes, 'route')} removes {best['removed_share']:.0%} of the risk on "
        f"direct flights, for {best['lost_share']:.1%} of the passengers "
        f"({amount(best['passengers_lost'])} a day). With connecting passengers, it removes "
        f"{best['connected_share']:.0%}."
    )
    if np.isnan(best["days_gained"]):
        delay = (
            "The risk has not been growing for a week, or none is left, so no delay can be stated. "
            "Closures cut arrivals by air; they do not stop an outbreak."
        )
    else:
        delay = (
            f"At the present growth of {np.expm1(growth_per_day):.0%} a day, the risk is back where "
            f"it was in {best['days_gained']:.1f} days. That is a delay, not prevention."
        )
    return [effect, delay, SCREENING_NOTE]
