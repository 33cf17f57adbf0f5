"""The best closures beside blunter measures: empty middle seats, bans and entry screening."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from outbreakgraph.analytics.decisions.growth import delay_days
from outbreakgraph.analytics.decisions.trade_off import with_shares
from outbreakgraph.analytics.risk.scenario import Scenario
from outbreakgraph.studies.inbound import Inbound
from outbreakgraph.system import progress

_BANS = 3


@dataclass(frozen=True)
class _Measure:
    name: str
    scenario: Scenario
    is_ban: bool = False


@dataclass(frozen=True)
class _Effect:
    measure: str
    risk_removed: float
    """On direct flights."""
    passengers_lost: float
    connected_share: float
    """The share of the risk removed, once connecting passengers are followed."""
    is_ban: bool = False


@dataclass(frozen=True)
class Alternatives:
    table: pd.DataFrame
    """A row for each measure, with the best closures first."""
    ban_costs: np.ndarray
    """The share of the passengers that each ban loses."""

    @property
    def best_closures(self) -> pd.Series:
        return self.table.iloc[0]


def compare(
    inbound: Inbound,
    best_closures: Scenario,
    *,
    screening: float,
    all_risk: float,
    all_passengers: float,
    growth_per_day: float,
) -> Alternatives:
    """What each measure removes, what it costs and how many days it gains."""
    measures = [
        _Measure("Best closures", best_closures),
        _Measure("Middle seat empty", Scenario(middle_seat_empty=True)),
        *_bans(inbound),
    ]
    connected_risk = inbound.connected_risk()
    effects = []
    with progress.task("Scoring each measure with connections", len(measures)) as advance:
        for measure in measures:
            effects.append(_effect(measure, inbound, connected_risk))
            advance(1)
    effects.append(_effect_of_screening(screening, all_risk, connected_risk))

    scores = pd.DataFrame(effects)
    table = with_shares(
        scores[["measure", "risk_removed", "passengers_lost"]],
        all_risk=all_risk,
        all_passengers=all_passengers,
    )
    table["connected_share"] = scores["connected_share"]
    table["days_gained"] = delay_days(scores["connected_share"].to_numpy(), growth_per_day)
    return Alternatives(table=table, ban_costs=table.loc[scores["is_ban"], "lost_share"].to_numpy())


def _bans(inbound: Inbound) -> list[_Measure]:
    """For each of the largest sources, the closure of all its flights to the target."""
    sources = inbound.direct_risk("source")
    routes = inbound.direct_risk("route")["id"]
    origin_airport = routes.str.split("-").str[0]
    origin_country = inbound.study.airports["country"].reindex(origin_airport).to_numpy()
    bans = []
    for source in sources[sources["risk"] > 0].head(_BANS).itertuples():
        if inbound.target.kind == "country":
            scenario = Scenario(close=(f"country:{source.id}-{inbound.target.id}",))
        else:
            scenario = Scenario(close=tuple("route:" + routes[origin_country == source.id]))
        bans.append(_Measure(f"Ban flights from {source.name}", scenario, is_ban=True))
    return bans


def _effect(measure: _Measure, inbound: Inbound, connected_risk: float) -> _Effect:
    by_airport = inbound.direct_risk("airport", measure.scenario)
    totals = by_airport[["change", "passengers_lost"]].sum()
    connected_removed = connected_risk - inbound.connected_risk(measure.scenario)
    return _Effect(
        measure=measure.name,
        risk_removed=0 - totals["change"],  # a plain minus would give −0 for no change
        passengers_lost=totals["passengers_lost"],
        connected_share=connected_removed / (connected_risk or 1),
        is_ban=measure.is_ban,
    )


def _effect_of_screening(share_found: float, direct_risk: float, connected_risk: float) -> _Effect:
    """Screening finds the same share however people came, and loses no passengers."""
    return _Effect(
        measure=f"Entry screening that finds {share_found:.0%}",
        risk_removed=share_found * direct_risk,
        passengers_lost=0,
        connected_share=share_found if connected_risk > 0 else 0,
    )
