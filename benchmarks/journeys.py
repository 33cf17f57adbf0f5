"""What journeys cost on `world`: the first time, when they are kept, and under a closure."""

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

import outbreakgraph as og
from benchmarks.measure import Row, command, duration, sample, timed
from outbreakgraph.settings import cache_folder

DAY = "2023-03-09"  # takes the recent period, which has the most routes
RISK = ["risk", "--date", DAY, "--outbreak", "covid-19"]


def run() -> Iterator[Row]:
    graph = sample()
    direct = command(*RISK, repeats=3)
    with tempfile.TemporaryDirectory() as empty_cache:
        for entry in cache_folder().glob("neo4j-*"):
            Path(empty_cache, entry.name).symlink_to(entry)
        os.environ["OUTBREAKGRAPH_CACHE"] = empty_cache
        command(*RISK, "--connections", "--network", "openflights")  # compiles the search
        first = command(*RISK, "--connections")
        later = command(*RISK, "--connections", repeats=3)

        def closed(closure: str | None, to: str | None = None) -> float:
            view = {"date": DAY, "outbreak": "covid-19", "connections": True}
            return timed(lambda: og.risk(graph, close=closure, to=to, by="source", **view), 3)[0]  # type: ignore[arg-type]

        closed(None)
        everywhere, one_country = closed("country:ITA"), closed("country:ITA-ESP", "Spain")
    yield Row(
        "Journeys from all origins, the first time",
        "< 10 s and 2 GB",
        f"{duration(first.seconds)} and {first.gigabytes:.2f} GB, {first.seconds / direct.seconds:.1f}× direct flights",
        first.seconds < 10 and first.gigabytes < 2,
        "The whole of `risk --connections`, once compiled, over the same without the flag",
    )
    yield Row(
        "The same command again, over the first time",
        "< 0.5",
        f"{later.seconds / first.seconds:.2f} ({duration(later.seconds)})",
        later.seconds < first.seconds / 2,
        "The journeys are read from the cache",
    )
    yield Row(
        "Rescoring a closure",
        "about 1 s",
        f"{duration(everywhere)} for the world, {duration(one_country)} for one country",
        everywhere < 1.5,
        "`risk(connections=True, close=…)` in a process that has the journeys",
    )
