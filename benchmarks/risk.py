from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks.measure import Row, command, memory, sample, speed_up, timed
from outbreakgraph.analytics.risk import imported
from outbreakgraph.studies.exposure import expose
from outbreakgraph.studies.study import open_study

START, END = "2020-01-22", "2020-03-31"


def by_numpy(legs: pd.DataFrame, boarders: imported.Boarding) -> np.ndarray:
    """Every flight and day in one array, stepped a minute at a time; landed flights drop out."""
    order = np.argsort(-legs["minutes"].to_numpy())
    minutes, catchment = (
        legs["minutes"].to_numpy()[order],
        boarders.of_airport[legs["origin"]][order],
    )
    s, i = boarders.susceptible.T[catchment], np.nan_to_num(boarders.infectious.T[catchment])
    for minute in range(int(minutes[0])):
        aloft = slice(0, np.count_nonzero(minutes > minute))
        infected = boarders.beta_per_day / 1440 * s[aloft] * i[aloft]
        s[aloft] -= infected
        i[aloft] += infected - boarders.alpha_per_day / 1440 * i[aloft]
    return i[np.argsort(order)].T * legs["passengers"].to_numpy()


def run() -> Iterator[Row]:
    study = open_study(sample(), "covid-19", "openflights", None, start=START, end=END)
    boarders, (_, legs) = expose(study).usual, next(study.periods("all"))
    baseline, expected = timed(lambda: by_numpy(legs, boarders))
    ours, found = timed(
        lambda: imported.landed(legs, boarders, slice(None), np.arange(len(legs))), 4
    )
    np.testing.assert_allclose(found, expected, rtol=1e-10)
    yield speed_up(
        f"On-board SIR for {len(legs):,} routes on 70 days",
        20,
        baseline,
        ours,
        "Against a NumPy loop over minutes, with the same values",
    )
    every = command(
        "risk",
        "--by",
        "route",
        "--flights",
        "all",
        "--start",
        START,
        "--end",
        END,
        "--outbreak",
        "covid-19",
        "--network",
        "openflights",
    )
    yield memory(
        "The same as a command", 1, every, "`risk --by route --flights all`, on `openflights`"
    )
