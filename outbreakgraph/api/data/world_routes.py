"""Build the routes of the network `world` from whichever of its sources could be had."""

import hashlib
from collections.abc import Iterable

import pandas as pd

from outbreakgraph.analytics.travel import airspace, seats
from outbreakgraph.loaders import flights, world
from outbreakgraph.loaders.layout import Tidy
from outbreakgraph.loaders.world import facts, sources
from outbreakgraph.loaders.world.inputs import PERIODS, Period, Sources, inputs_of, read_sources

# A stored network of another version is built again. Raise it with any change of the recipe.
_RECIPE_VERSION = 1


def build(obtained: sources.Obtained, listed: pd.DataFrame) -> Tidy:
    """`listed` has the origin and destination of OpenFlights' routes."""
    read = read_sources(obtained, listed)
    routes = pd.concat([_routes_of(period, read) for period in PERIODS], ignore_index=True)
    for column in ("origin", "destination", "airline"):
        routes[column] = flights.codes(routes[column])
    return Tidy(
        "routes",
        frame=routes.assign(seats=routes["seats"].round(1)),
        notes=[
            f"Warning: built without {archive.name}, so {archive.cost}. {reason}"
            for archive, reason in obtained.failures.items()
        ],
        source="the world's seats and callsigns",
        sha256=fingerprint(obtained.members),
        rows=len(routes),
        publisher=world.PUBLISHER,
        default_name=world.NAME,
        is_whole=True,
    )


def fingerprint(archives: Iterable[sources.Archive]) -> str:
    """A hash of all that the routes depend on."""
    digest = hashlib.sha256(f"{_RECIPE_VERSION} {facts.facts()}".encode())
    for archive in archives:
        digest.update(archive.sha256.encode())
    return digest.hexdigest()


def _routes_of(period: Period, read: Sources) -> pd.DataFrame:
    inputs = inputs_of(period, read)
    airports = inputs.airports
    services = seats.service_seats(inputs.services, inputs.counted, airports)
    abroad = inputs.counted[~seats.is_domestic(inputs.counted, airports)]
    if period.is_recent or abroad.empty:
        abroad = seats.recent_international(abroad, services, airports)
    if not inputs.counted.empty:
        abroad = seats.scaled_by_country(abroad, facts.facts()["seats_flown"], airports)
    at_home = seats.domestic(services, inputs.listed, inputs.domestic_millions, airports)
    routes = seats.among_airlines(pd.concat([abroad, at_home]), services)
    routes = routes.assign(first=period.first, last=period.last)
    return airspace.restricted(routes, facts.restrictions(), airports["country"])
