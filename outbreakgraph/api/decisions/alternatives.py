"""The best closures beside blunter measures: empty middle seats, bans, checks and quarantine."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from outbreakgraph.analytics.decisions.growth import delay_days
from outbreakgraph.analytics.decisions.route_values import Choice, Entries
from outbreakgraph.analytics.decisions.trade_off import share_of_all, with_shares
from outbreakgraph.analytics.risk.course import Course
from outbreakgraph.analytics.risk.infections import FASTEST_GROWTH
from outbreakgraph.analytics.risk.scenario import Scenario
from outbreakgraph.studies.exposure import expose
from outbreakgraph.studies.inbound import Inbound

_BANS = 3
_FASTEST_DECLINE = -0.05  # a day


@dataclass(frozen=True)
class Closing:
    """A measure that closes some of the routes into the target."""

    name: str
    closed: Choice


@dataclass(frozen=True)
class _Effect:
    measure: str
    risk_removed: float
    passengers_lost: float
    direct_removed: float
    """As if every passenger's journey were one flight, and nobody rebooked."""


def bans(inbound: Inbound) -> list[Closing]:
    """For each of the largest sources of direct flights, the closure of all of them."""
    sources = inbound.direct_risk("source", inbound.exposure)
    return [
        Closing(
            f"Ban flights from {source.name}", inbound.routes["source"].eq(source.id).to_numpy()
        )
        for source in sources[sources["risk"] > 0].head(_BANS).itertuples()
    ]


def checks(
    inbound: Inbound,
    entries: Entries,
    growth_per_day: float,
    screening: float | None,
    quarantine_days: float | None,
) -> dict[str, float]:
    """By its name, the share of infected travellers that each catches. Entry screening is the last."""
    course = Course(inbound.study.disease)
    growth = float(np.clip(np.nan_to_num(growth_per_day), _FASTEST_DECLINE, FASTEST_GROWTH))
    flight_days = (
        inbound.travel.minutes_of_trip[entries.trip]
        @ entries.risk
        / (entries.risk.sum() or 1)
        / 1440
    )
    if quarantine_days is None:
        quarantine_days = course.days_until_most_onsets()
    if screening is None:
        screening = course.found_by_screening(growth, flight_days, at_exit=False, at_entry=True)
    return {
        "Exit screening": course.found_by_screening(
            growth, flight_days, at_exit=True, at_entry=False
        ),
        "A test two days before departure": course.found_by_a_test(growth),
        f"Quarantine for {quarantine_days:g} days": course.stopped_by_quarantine(
            growth, quarantine_days
        ),
        f"Entry screening that finds {screening:.0%}": screening,
    }


def compare(
    inbound: Inbound,
    entries: Entries,
    best: Closing,
    bans: list[Closing],
    *,
    checks: dict[str, float],
    growth_per_day: float,
) -> pd.DataFrame:
    """What each measure removes, what it costs and how many days it gains, with `best` first."""
    by_route = inbound.direct_risk("route", inbound.exposure).set_index("id")["risk"]
    direct = by_route.reindex(inbound.routes["id"], fill_value=0).to_numpy()

    def effect_of(closing: Closing) -> _Effect:
        return _Effect(
            measure=closing.name,
            risk_removed=entries.removed_by_route(closing.closed).sum(),
            passengers_lost=entries.passengers[closing.closed].sum(),
            direct_removed=direct[closing.closed].sum(),
        )

    effects = [effect_of(best)]
    if inbound.study.disease.contact_risk:
        effects.append(_empty_middle_seats(inbound))
    effects += map(effect_of, bans)
    for name, share in checks.items():  # each finds the same share however people came
        effects.append(_Effect(name, share * entries.risk.sum(), 0.0, share * direct.sum()))
    table = with_shares(pd.DataFrame(effects), entries)
    table["connected_share"] = table["removed_share"]  # its older name, which programs still read
    table["days_gained"] = delay_days(table["removed_share"].to_numpy(), growth_per_day)
    table["direct_share"] = share_of_all(table.pop("direct_removed"), direct.sum())
    return table


def _empty_middle_seats(inbound: Inbound) -> _Effect:
    spaced = expose(inbound.study, Scenario(middle_seat_empty=True))
    direct = inbound.direct_risk("airport", spaced)
    return _Effect(
        measure="Middle seat empty",
        risk_removed=inbound.connected_risk(inbound.exposure) - inbound.connected_risk(spaced),
        passengers_lost=direct["passengers_lost"].sum(),
        direct_removed=(direct["baseline"] - direct["risk"]).sum(),
    )
