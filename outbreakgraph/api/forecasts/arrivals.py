"""The places likely to be reached next, and how well each method has foretold them."""

import numpy as np
import pandas as pd

from outbreakgraph.analytics.forecasts import skill
from outbreakgraph.analytics.forecasts.arrivals import methods
from outbreakgraph.analytics.forecasts.arrivals.link_prediction import PREDICTORS
from outbreakgraph.analytics.forecasts.arrivals.methods import BY_AIR, METHODS, Air, World
from outbreakgraph.api.forecasts.arrival_inputs import Inputs, read_inputs
from outbreakgraph.errors import InputError
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.transactions import View, reading
from outbreakgraph.studies.arguments import (
    Day,
    check_choice,
    check_range,
    check_seed,
    dataset,
    forecast_range,
)
from outbreakgraph.studies.diseases import DiseaseChoice, as_disease
from outbreakgraph.studies.results import described, on_days
from outbreakgraph.system import progress
from outbreakgraph.system.parallel import run_parts
from outbreakgraph.system.phrases import counted, listed

_TOP = 10
_CALIBRATION_BINS = [0, 0.02, 0.05, 0.1, 0.2, 0.35, 0.5, 0.7, 1]


def arrivals(
    graph: Graph,
    *,
    date: Day | None = None,
    horizon: int = 14,
    method: str = "default",
    backtest: bool = False,
    start: Day | None = None,
    end: Day | None = None,
    protocol: str = "fair",
    by: str = "country",
    distance: str = "great-circle",
    radius: float = 10,
    seed: int = 0,
    scheduler: str | None = None,
    disease: DiseaseChoice = None,
    outbreak: str | None = None,
    network: str | None = None,
) -> pd.DataFrame:
    """Rank the places with no case yet, using only what was known on `date`.

    The columns are id, name, score and rank; the default's score is the probability of a first case
    within `horizon` days. `backtest` scores every method from each day of `start` to `end`: method,
    precision_at_10, auc and brier, with the default's calibration in `attrs["calibration"]`.
    `protocol="paper"` counts links on start dates a horizon apart, as Colliri and Zhao (2020) did.
    `radius`, in degrees, and `distance` shape their geographic network.
    """
    for name, value, choices in [
        ("method", method, METHODS),
        ("protocol", protocol, ("fair", "paper")),
        ("by", by, ("country", "place")),
        ("distance", distance, ("great-circle", "degrees")),
    ]:
        check_choice(name, value, choices)
    check_range("horizon", horizon, 1, 365)
    check_range("radius", radius, 0, 360)
    check_seed(seed)
    chosen_disease = as_disease(disease)

    def read(view: View) -> Inputs:
        cases = dataset(view, "outbreak", outbreak)
        days = forecast_range(cases, backtest, date, start, end, horizon)
        return read_inputs(
            view, cases, network, days, horizon * backtest, by, distance, radius, chosen_disease
        )

    inputs = reading(graph, read)
    if backtest:
        return _backtest(inputs, horizon, protocol, seed, scheduler)
    if method in BY_AIR and inputs.boarders is None:
        raise InputError(
            f"--method {method} needs an air network. Get one with `outbreakgraph load --default-network`."
        )
    return _forecast(inputs, method, horizon, seed)


def _forecast(inputs: Inputs, method: str, horizon: int, seed: int) -> pd.DataFrame:
    (day,), world = inputs.forecast_days, inputs.world
    eligible, air = (
        inputs.eligible[day],
        inputs.air(day) if method in ("default", *BY_AIR) else None,
    )
    if not world.reached[day].any():
        raise InputError(
            f"No place had a case by {inputs.days[day].date()}, so there is nothing to spread."
        )
    if method == "default":
        score, weights = methods.forecast(world, air, day, eligible, horizon)
        seen = world.reached[day].sum() - world.reached[world.reached.any(axis=1).argmax()].sum()
        said = (
            f"The score is the probability of a first reported case within {counted(horizon, 'day')}. Weights, from "
            f"a prior and {counted(seen, 'arrival')} so far: {listed(f'{n} {w:.2f}' for n, w in weights.items())}."
        )
    else:
        score = methods.scores(
            method, world, air, day, eligible, horizon, _random(seed, inputs.days[day])
        )
        said = f"The score is {method}, which ranks places but is no probability."
    frame = inputs.places.assign(score=score)[eligible & ~world.reached[day]].reset_index()
    frame["rank"] = frame["score"].rank(method="min", ascending=False).astype(int)
    frame = frame[["id", "name", "score", "rank", "latitude", "longitude"]].sort_values(
        ["rank", "id"]
    )
    notes = [
        said,
        f"{counted(world.reached[day].sum(), 'place')} had cases by then.",
        *inputs.notes,
    ]
    title = f"Likely to be reached next, as of {on_days(inputs.days[[day]])}"
    return described(frame, title, notes, *inputs.datasets, method=method)


def _random(seed: int, day: pd.Timestamp) -> np.random.Generator:
    return np.random.default_rng([seed, day.toordinal()])


def _backtest(
    inputs: Inputs, horizon: int, protocol: str, seed: int, scheduler: str | None
) -> pd.DataFrame:
    world, is_fair = inputs.world, protocol == "fair"
    days = [
        day
        for day in inputs.forecast_days[:: 1 if is_fair else horizon]
        if world.reached[day].any() and (inputs.eligible[day] & ~world.reached[day]).any()
    ]
    if not days:
        raise InputError(
            "On none of these days had the outbreak reached some places and not others."
        )
    with progress.task("Backtesting", 2 * len(days)) as advance:
        parts = []
        for day in days:
            parts.append(
                (
                    world,
                    inputs.air(day) if is_fair else None,
                    day,
                    inputs.eligible[day],
                    horizon,
                    _random(seed, inputs.days[day]),
                )
            )
            advance(1)
        scored = run_parts(_score_fairly if is_fair else _score_links, parts, scheduler, advance)
    by_day = pd.concat(table for table, _ in scored)
    groups = by_day.groupby("method", sort=False)
    frame = groups.mean().assign(dates=groups.size()).reset_index()
    outcomes = pd.concat(table for _, table in scored)
    bins = outcomes.groupby(
        pd.cut(outcomes["probability"], _CALIBRATION_BINS, include_lowest=True), observed=True
    )
    calibration = bins.mean().assign(forecasts=bins.size()).to_dict("list")
    if is_fair:
        notes = [
            *_verdict(frame.set_index("method")),
            f"Of the places waiting on a start date, {outcomes['happened'].mean():.0%} were reached in time.",
        ]
    else:
        notes = [
            "The paper's protocol: the ten best links count, so one place can count several times."
        ]
    title = f"Backtest of arrivals within {counted(horizon, 'day')}, from {on_days(inputs.days[[days[0], days[-1]]])}"
    return described(
        frame, title, [*notes, *inputs.notes], *inputs.datasets, calibration=calibration
    )


def _score_fairly(
    world: World,
    air: Air | None,
    day: int,
    eligible: np.ndarray,
    horizon: int,
    random: np.random.Generator,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    waiting = eligible & ~world.reached[day]
    happened = world.reached[day + horizon, waiting]
    scores = {
        m: methods.scores(m, world, air, day, eligible, horizon, random)[waiting]
        for m in METHODS
        if air or m not in BY_AIR
    }
    chances = {"default": scores["default"]}
    if air:  # the baseline becomes a probability in the same way, so that its Brier score is fair
        chances["passengers"] = methods.forecast(
            world, air, day, eligible, horizon, "inbound passengers"
        )[0][waiting]
    rows = [
        (
            m,
            skill.precision_at(_TOP, s, happened),
            skill.auc(s, happened),
            np.mean((chances.get(m, np.nan) - happened) ** 2),
        )
        for m, s in scores.items()
    ]
    outcomes = pd.DataFrame({"probability": scores["default"], "happened": happened})
    return pd.DataFrame(rows, columns=["method", "precision_at_10", "auc", "brier"]), outcomes


def _score_links(
    world: World, _: None, day: int, eligible: np.ndarray, horizon: int, random: np.random.Generator
) -> tuple[pd.DataFrame, pd.DataFrame]:
    rows = []
    for method in (*PREDICTORS, "random"):
        scores, targets = methods.top_links(
            world.pair_scores(method, random), world.reached[day], eligible & ~world.reached[day]
        )
        happened = world.reached[day + horizon, targets]
        rows.append(
            (method, skill.precision_at(_TOP, scores, happened), skill.auc(scores, happened))
        )
    none = pd.DataFrame({"probability": [], "happened": []})
    return pd.DataFrame(rows, columns=["method", "precision_at_10", "auc"]), none


def _verdict(table: pd.DataFrame) -> list[str]:
    if "passengers" not in table.index:
        return []
    parts = []
    for column, label in (("precision_at_10", "precision at 10"), ("auc", "AUC")):
        ours, theirs = table.loc[["default", "passengers"], column].round(2)
        if not np.isnan(ours):
            parts.append(
                f"{skill.verdict(ours - theirs)} inbound passengers on {label} ({ours:.2f} against {theirs:.2f})"
            )
    return [f"The default {listed(parts)}."]
