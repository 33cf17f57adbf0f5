"""The best closures for a budget of lost passengers, beside the blunter measures."""

import numpy as np
import pandas as pd

from outbreakgraph.analytics.decisions import growth, trade_off
from outbreakgraph.analytics.decisions.route_values import Choice, Entries
from outbreakgraph.analytics.risk import imported
from outbreakgraph.analytics.risk.scenario import USUAL_REBOOKING, Scenario
from outbreakgraph.api.decisions import alternatives
from outbreakgraph.graph.connection import Graph
from outbreakgraph.studies.arguments import Day, as_it_stood, check_choice, check_range
from outbreakgraph.studies.diseases import DiseaseChoice
from outbreakgraph.studies.exposure import SCOPES
from outbreakgraph.studies.inbound import Inbound
from outbreakgraph.studies.origins import Origins, as_origins
from outbreakgraph.studies.outlook import open_any_study
from outbreakgraph.studies.place_names import Named, find_destination
from outbreakgraph.studies.results import described, on_days
from outbreakgraph.studies.scenarios import rebooking_note
from outbreakgraph.studies.study import with_history
from outbreakgraph.system.phrases import amount, counted

_GROWTH_DAYS = 7


def optimise(
    graph: Graph,
    *,
    to: str,
    budget: float = 0.1,
    screening: float | None = None,
    show: str = "closures",
    date: Day | None = None,
    flights: str = "international",
    disease: DiseaseChoice = None,
    under_reporting: float | None = None,
    outbreak: str | None = None,
    network: str | None = None,
    rebook: float = USUAL_REBOOKING,
    as_of: Day | None = None,
    origin: Origins = None,
    doubling: float | None = None,
    quarantine: float | None = None,
) -> pd.DataFrame:
    """The routes into `to` whose closure removes the most risk, for at most `budget` of its passengers.

    Risk is that of the journeys that end in `to`. Of those whom a closure turns away, a share
    `rebook` comes another way if there is one.

    The columns are closure, risk_removed and passengers_lost. `show="curve"` gives the best for every
    budget instead, and `show="alternatives"` sets the answer beside country bans, empty middle seats,
    screening, a test before departure and a `quarantine` of so many days. What those catch follows from
    the disease, unless `screening` states entry screening's share. Whichever is shown, `attrs` holds all
    three as dicts of lists, and under "scenario", the answer as the text of a scenario file.

    `origin` and `doubling` are as for `imports`.
    """
    check_range("budget", budget, 0, 1)
    check_range("screening", screening or 0, 0, 1)
    check_range("quarantine", quarantine or 0, 0, 365)
    check_range("rebook", rebook, 0, 1)
    check_choice("show", show, ("closures", "curve", "alternatives"))
    check_choice("flights", flights, SCOPES)
    if origin := as_origins(origin):
        from outbreakgraph.api.data.default_network import get_network_if_none  # slow to import

        get_network_if_none(graph, network)
    graph = as_it_stood(graph, as_of)
    study = open_any_study(
        graph,
        origin=origin,
        doubling=doubling,
        date=date,
        disease=disease,
        under_reporting=under_reporting,
        outbreak=outbreak,
        network=network,
    )
    target = find_destination(to, study)
    inbound = Inbound(study=study, target=target, scope=flights)

    entries = inbound.entries(rebook)
    bans = alternatives.bans(inbound)
    chosen = trade_off.choices(entries, budget, [ban.closed for ban in bans])
    answer = _as_closures(inbound.routes, entries, chosen[budget])
    scenario = Scenario(
        name=f"Best closures for {target.name}, {study.days[0].date()}",
        close=tuple(answer["closure"]),
        rebook=rebook,
    )
    growth_per_day = _growth_per_day(graph, inbound) if doubling is None else np.log(2) / doubling
    compared = alternatives.compare(
        inbound,
        entries,
        alternatives.Closing("Best closures", chosen[budget]),
        bans,
        checks=alternatives.checks(inbound, entries, growth_per_day, screening, quarantine),
        growth_per_day=growth_per_day,
    )

    notes = [
        *_findings(target, compared.iloc[0], len(answer), growth_per_day),
        *_assumptions(rebook, study.disease.name, is_screening_given=screening is not None),
        *inbound.exposure.notes,
    ]
    tables = {
        "closures": answer,
        "curve": trade_off.curve(entries, chosen),
        "alternatives": compared,
    }
    return described(
        tables[show],
        f"{_heading(show, budget)}: {target.name}, {on_days(study.days)}",
        notes,
        study.outbreak,
        study.network,
        scenario=scenario.to_toml(),
        **{name: table.to_dict("list") for name, table in tables.items()},
    )


def _assumptions(rebook: float, disease: str, *, is_screening_given: bool) -> list[str]:
    checks = (
        f"What checks and quarantine catch follows from the incubation and symptoms of {disease}"
    )
    return [
        "Risk removed is that of the journeys that end there, with any changes of plane.",
        rebooking_note(rebook),
        f"{checks}, but entry screening's share is as given."
        if is_screening_given
        else f"{checks}.",
    ]


def _as_closures(routes: pd.DataFrame, entries: Entries, closed: Choice) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            "closure": "route:" + routes["id"],
            "risk_removed": entries.removed_by_route(closed),
            "passengers_lost": routes["passengers"],
            "name": routes["name"],
        }
    )
    return table[closed].sort_values("risk_removed", ascending=False, kind="stable")


def _growth_per_day(graph: Graph, inbound: Inbound) -> float:
    """How fast the risk to the place has grown in a week, on today's traffic."""
    study = inbound.study
    if study.origins:
        return float(study.origins.trend.growth_per_day[0])
    boarders = imported.boarding(with_history(graph, study, _GROWTH_DAYS), study.disease)
    return growth.growth_per_day(inbound.daily_risk(inbound.travel.journeys.travellers, boarders))


def _heading(show: str, budget: float) -> str:
    if show == "curve":
        return "The best for each budget"
    if show == "alternatives":
        return "Measures compared"
    return f"Best closures for {budget * 100:g}% of passengers"


def _findings(target: Named, best: pd.Series, routes: int, growth_per_day: float) -> list[str]:
    """`best` is the best closures' row among the alternatives."""
    if not routes:
        return [
            f"No route into {target.name} both carries risk and fits the budget, so there is "
            "nothing to close."
        ]
    effect = (
        f"Closing {counted(routes, 'route')} removes {best['removed_share']:.0%} of the risk, for "
        f"{best['lost_share']:.1%} of the passengers ({amount(best['passengers_lost'])} a day)."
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
    return [effect, delay]
