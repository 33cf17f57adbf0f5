"""Run the named benchmarks, or all, and rewrite their rows of the table in docs/benchmarks.md."""

import datetime as dt
import os
import platform
import re
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import psutil

from benchmarks.measure import Row, rows_of
from outbreakgraph.graph.server import LocalServer
from outbreakgraph.system.parallel import cores

NAMES = [
    "waits",
    "history",
    "risk",
    "comovement",
    "record",
    "journeys",
    "release",
    "arrivals",
    "simulation",
    "space",
    "ui",
    "flights",
    "scale",
]
PAGE = Path(__file__).parents[1] / "docs" / "benchmarks.md"


def publish(name: str, rows: list[Row]) -> None:
    text, _, table = PAGE.read_text().partition("|---|---|---|---|---|\n")
    lines = [line for line in table.splitlines() if not line.startswith(f"| {name} |")]
    lines += [
        f"| {name} | {row.what} | {row.target} | {row.verdict} | {row.method} |" for row in rows
    ]
    lines.sort(key=lambda line: NAMES.index(line.split()[1]))
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    machine = (
        f"Measured on {dt.date.today()}: {model[1] if model else platform.machine()}, {cores()} cores, "
        f"{psutil.virtual_memory().total / 2**30:.0f} GB, {platform.system()}, Python {platform.python_version()}."
    )
    text = re.sub(r"(?m)^Measured on .*$", machine, text)
    PAGE.write_text(text + "|---|---|---|---|---|\n" + "".join(f"{line}\n" for line in lines))


def main() -> None:
    wanted = sys.argv[1:] or NAMES
    if set(wanted) - set(NAMES) or not os.environ.get("OUTBREAKGRAPH_DATA"):
        sys.exit(
            f"Set OUTBREAKGRAPH_DATA to the folder of real data, and choose among: {' '.join(NAMES)}"
        )
    os.environ.pop("NEO4J_URI", None)
    with tempfile.TemporaryDirectory(prefix="outbreakgraph-bench-") as home:
        os.environ["OUTBREAKGRAPH_HOME"] = home
        try:
            for name in filter(wanted.__contains__, NAMES):
                # A process each, so that one benchmark's memory and caches are not another's.
                with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                    rows = pool.submit(rows_of, name).result()
                print(*(f"{name}: {row.what}: {row.verdict}" for row in rows), sep="\n", flush=True)
                publish(name, rows)
        finally:
            LocalServer(Path(home).resolve()).stop()


if __name__ == "__main__":
    main()
