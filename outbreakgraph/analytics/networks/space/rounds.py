"""Advance all the chains in rounds of a few seconds, between which they can be saved."""

import time
from collections.abc import Iterator

from outbreakgraph.analytics.networks.space.chain import Chain, Plan, advance
from outbreakgraph.analytics.networks.space.posterior import Networks
from outbreakgraph.system.parallel import cores, run_parts

_ROUND_SECONDS = 15
_SHORTEST_ROUND = 10  # iterations, and the length of the first
_FASTEST_GROWTH = 20  # of a round's length, over that of the one before
_THREADED_PAIRS = 200_000  # below this many pairs and days, handing work to a thread costs more
_SIDE_BY_SIDE_PAIRS = 50_000  # and below this, so does running the chains at the same time


def iterations_done(chains: list[Chain]) -> int:
    """Chains move in step. There are none before the first round."""
    return chains[0].done if chains else 0


def in_rounds(
    networks: Networks, plan: Plan, chains: list[Chain], scheduler: str | None
) -> Iterator[list[Chain]]:
    """The chains after each round, until the plan is done. Given none, it begins them."""
    length = _SHORTEST_ROUND
    while iterations_done(chains) < plan.length:
        started = time.monotonic()
        done = iterations_done(chains)
        until = min(done + length, plan.length)
        chains = _round(networks, plan, chains, until, scheduler)
        yield chains
        per_second = (until - done) / (time.monotonic() - started)
        length = min(round(per_second * _ROUND_SECONDS), _FASTEST_GROWTH * length)
        length = max(length, _SHORTEST_ROUND)


def _round(
    networks: Networks, plan: Plan, chains: list[Chain], until: int, scheduler: str | None
) -> list[Chain]:
    pair_days = networks.days * networks.places**2 / 2
    threads = 1
    if pair_days > _THREADED_PAIRS and not scheduler:
        threads = max(cores() // plan.chains, 1)
    parts = [
        (networks, plan, number, chains[number] if chains else None, until, threads)
        for number in range(plan.chains)
    ]
    if scheduler or pair_days > _SIDE_BY_SIDE_PAIRS:
        return run_parts(advance, parts, scheduler)
    return [advance(*part) for part in parts]
