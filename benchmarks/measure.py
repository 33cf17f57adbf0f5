"""What the benchmarks share: timing, memory, data, and the rows that they report."""

import importlib
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple, TypeVar

import outbreakgraph as og
from outbreakgraph.graph.server import LocalServer

T = TypeVar("T")

# A process inherits its parent's peak, so a small one in between starts the command and reports.
_WATCHER = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == 'darwin' else 1024))"
)


class Row(NamedTuple):
    what: str
    target: str
    measured: str
    is_met: bool
    method: str

    @property
    def verdict(self) -> str:
        return self.measured if self.is_met else f"**{self.measured}: missed**"


class Cost(NamedTuple):
    seconds: float
    gigabytes: float


def rows_of(name: str) -> list[Row]:
    return list(importlib.import_module(f"benchmarks.{name}").run())


def speed_up(what: str, least: float, baseline: float, ours: float, method: str) -> Row:
    ratio = baseline / ours
    measured = (
        f"{ratio:,.{1 if ratio < 20 else 0}f}× ({duration(ours)} against {duration(baseline)})"
    )
    return Row(what, f"≥ {least:g}×", measured, ratio >= least, method)


def memory(what: str, most: float, cost: Cost, method: str) -> Row:
    return Row(
        what,
        f"< {most:g} GB",
        f"{cost.gigabytes:.2f} GB, in {duration(cost.seconds)}",
        cost.gigabytes < most,
        method,
    )


def duration(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 0.1 else (1e3, "ms") if seconds >= 1e-4 else (1e6, "µs")
    return f"{seconds * scale:,.{0 if seconds * scale >= 10 else 1 if seconds * scale >= 1 else 2}f} {unit}"


def timed(function: Callable[[], T], repeats: int = 1) -> tuple[float, T]:
    """The best time, and the last result."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        result = function()
        times.append(time.perf_counter() - started)
    return min(times), result


def command(*arguments: object, repeats: int = 1) -> Cost:
    """The best wall time of the real command, and its process's peak memory."""
    line = [
        sys.executable,
        "-c",
        _WATCHER,
        sys.executable,
        "-m",
        "outbreakgraph",
        *map(str, arguments),
    ]
    seconds, done = timed(lambda: subprocess.run(line, capture_output=True, text=True), repeats)
    if done.returncode:
        raise RuntimeError(done.stderr)
    return Cost(seconds, int(done.stdout) / 1e9)


def data() -> Path:
    return Path(os.environ["OUTBREAKGRAPH_DATA"])


def sample() -> og.Graph:
    """The run's shared database, with the sample in it."""
    graph = og.connect()
    if "world" not in set(og.datasets(graph)["name"]):
        og.demo(graph)
    return graph


@contextmanager
def empty_home() -> Iterator[Path]:
    """A running database of its own, whose folder also takes generated files."""
    with tempfile.TemporaryDirectory(prefix="outbreakgraph-bench-") as folder:
        og.connect(folder).close()
        try:
            yield Path(folder)
        finally:
            LocalServer(Path(folder).resolve()).stop()
