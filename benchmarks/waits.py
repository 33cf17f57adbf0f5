"""The commands that people wait for, against the first release on the same files."""

import os
import tempfile
from collections.abc import Iterator
from pathlib import Path

import outbreakgraph as og
from benchmarks.measure import Cost, Row, command, data, duration, memory, speed_up
from benchmarks.release import RELEASE, ROOT, unpack_release
from outbreakgraph.graph.server import LocalServer

TWO_DAYS = "--start", "2020-03-01", "--end", "2020-03-02"
TARGETS = {
    "load": ("The first load of the sample", 2, "The server is up, and has not been used"),
    "validate": ("`validate` over 70 days", 3, "On the sample, with `openflights`"),
    "arrivals": ("`arrivals --backtest` over 43 days", 3, "The same; the best of two"),
    "optimise": (
        "`optimise` for Spain",
        3,
        "The same; the best of three. The release followed no journeys",
    ),
    "comovement": (
        "`comovement` on the US counties",
        4,
        "3,340 places on 294 days, with null bands",
    ),
    "remove": ("Removing their million reports", 4, "`remove`"),
    "space": ("`space` on the paper's problem", 2, "Each version's own default length"),
}


def costs(home: Path) -> dict[str, Cost]:
    """Of the code in the working folder. A short run comes first where there is code to compile."""

    def cost(*arguments: object, repeats: int = 1) -> Cost:
        return command(*arguments, "--home", home, repeats=repeats)

    found = {}
    cost("db", "start")
    found["load"] = cost("load", data() / "sample")
    found["load again"] = cost("load", data() / "sample")
    cost("validate", "--start", "2020-03-01", "--end", "2020-03-09")
    found["validate"] = cost("validate", "--start", "2020-01-22", "--end", "2020-03-31")
    found["arrivals"] = cost(
        "arrivals", "--backtest", "--start", "2020-01-22", "--end", "2020-03-04", repeats=2
    )
    found["optimise"] = cost("optimise", "--to", "Spain", "--date", "2020-03-01", repeats=3)
    cost("comovement", *TWO_DAYS)
    cost("space", *TWO_DAYS, "--warm-up", 10, "--draws", 16)

    found["load counties"] = cost(
        "load", data() / "formats" / "jhu-us-counties", "--outbreak", "counties"
    )
    found["comovement"] = cost("comovement", "--outbreak", "counties")
    found["remove"] = cost("remove", "--outbreak", "counties", "--yes")

    cost("load", data() / "formats" / "who-2020-11", "--outbreak", "who")
    papers = (
        "--places",
        data() / "reference" / "countries-164.csv",
        "--start",
        "2020-02-04",
        "--end",
        "2020-07-22",
    )
    found["space"] = cost("space", "--outbreak", "who", *papers)
    return found


def last_fit(home: Path) -> og.Space:
    graph = og.Graph(home)
    return og.space(graph, fit=og.fits(graph)["id"].iloc[0])


def convergence(now: og.Space, then: og.Space) -> Row:
    def worst(fit: og.Space) -> tuple[float, float]:
        return fit.parameters["r_hat"].max(), fit.parameters["ess"].min()

    (r_hat, draws), (its_r_hat, its_draws) = worst(now), worst(then)
    # For the page on the latent space.
    print(now.parameters, now.chains, *now.parameters.attrs["notes"], sep="\n")
    print(f"Unsettled: {now.positions['unsettled'].mean():.0%} of the positions")
    return Row(
        "Its largest R-hat, and fewest effective draws",
        "≤ 1.01, and ≥ 760",
        f"{r_hat:.3f} and {draws:,.0f}",
        round(r_hat, 2) <= 1.01 and draws >= 760,
        f"Of β, τ and σ, with seed 0. The release's fit has {its_r_hat:.3f} and {its_draws:,.0f}",
    )


def run() -> Iterator[Row]:
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryDirectory(prefix="outbreakgraph-bench-") as name:
        folder, found = Path(name).resolve(), {}
        for version, code in {"now": ROOT, "then": unpack_release(folder / "release")}.items():
            os.chdir(code)  # `python -m` looks here first
            try:
                found[version] = costs(folder / version)
            finally:
                os.chdir(ROOT)
                LocalServer(folder / version).stop()
        now, then = found["now"], found["then"]
        for wait, (what, least, method) in TARGETS.items():
            yield speed_up(
                f"{what}, against `{RELEASE}`", least, then[wait].seconds, now[wait].seconds, method
            )
        yield convergence(last_fit(folder / "now"), last_fit(folder / "then"))
    first, again = now["load"].seconds, now["load again"].seconds
    yield Row(
        "Loading the unchanged sample again, over the first load",
        "< 0.33",
        f"{again / first:.2f} ({duration(again)} against {duration(first)})",
        again < first / 3,
        "`load`, with the server up",
    )
    yield memory("Loading the US counties", 2, now["load counties"], "`load`")
    yield memory("`comovement` on them", 2, now["comovement"], "All days, with null bands")
