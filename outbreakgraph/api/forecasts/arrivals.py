"""The places likely to be reached next, and how well each method has foretold them."""

from dataclasses import replace

import numpy as np
import pandas as pd

from outbreakgraph.analytics.forecasts import skill
from outbreakgraph.analytics.forecasts.arrivals import methods
from outbreakgraph.analytics.forecasts.arrivals.backtest import (
    calibration,
    mean_skill,
    reached_in_time,
    score_links,
    score_places,
    share_reached,
)
from outbreakgraph.analytics.forecasts.arrivals.link_prediction import PREDICTORS
from outbreakgraph.analytics.forecasts.arrivals.methods import BY_AIR, METHODS, Situation
from outbreakgraph.errors import InputError, NoAnswerError
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.transactions import View, reading
from outbreakgraph.studies.arguments import (
    Day,
    as_it_stood,
    check_choice,
    check_range,
    check_seed,
    dataset,
    forecast_range,
)
from outbreakgraph.studies.arrival_inputs import Inputs, read_inputs
from outbreakgraph.studies.diseases import DiseaseChoice, disease_of
from outbreakgraph.studies.results import described, on_days
from outbreakgraph.studies.track_record import record_note
from outbreakgraph.system import progress
from outbreakgraph.system.parallel import run_parts
from outbreakgraph.system.phrases import counted, listed, roughly

_STARTS_SCORED, _FEWEST_STARTS = 8, 3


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
    as_of: Day | None = None,
) -> pd.DataFrame:
    """Rank the places with no case yet, using only what was known on `date`.

    The columns are id, name, score and rank; the default's score is the probability of a first case
    within `horizon` days. `backtest` scores every method from each day of `start` to `end`: method,
    precision_at_10, auc, brier, and the arrivals expected and that came. The default's calibration
    is in `attrs["calibration"]`.
    `protocol="paper"` counts links on start dates a horizon apart, as Colliri and Zhao (2020) did.
    `radius`, in degrees, and `distance` shape their geographic network.
    """
    graph = as_it_stood(graph, as_of)
    check_choice("method", method, METHODS)
    check_choice("protocol", protocol, ("fair", "paper"))
    check_choice("by", by, ("country", "place"))
    check_choice("distance", distance, ("great-circle", "degrees"))
    check_range("horizon", horizon, 1, 365)
    check_range("radius", radius, 0, 360)
    check_seed(seed)

    def read(view: View) -> Inputs:
        cases = dataset(view, "outbreak", outbreak)
        days = forecast_range(cases, backtest, date, start, end, horizon)
        return read_inputs(
            view,
            cases,
            network,
            days,
            ahead_days=horizon if backtest else 0,
            by=by,
            distance=distance,
            radius=radius,
            disease=disease_of(view, cases, disease)[0],
        )

    inputs = reading(graph, read)
    if backtest:
        return _backtest(inputs, horizon, protocol, seed, scheduler)
    if method in BY_AIR and inputs.flights is None:
        raise InputError(
            f"--method {method} needs an air network. Get one with `outbreakgraph load --default-network`."
        )
    return _forecast(inputs, method, horizon, seed)


def _forecast(inputs: Inputs, method: str, horizon: int, seed: int) -> pd.DataFrame:
    day = inputs.forecast_days[0]
    situation = inputs.situation(day, horizon, with_air=method in ("default", *BY_AIR))
    if not situation.reached.any():
        raise NoAnswerError(
            f"No place had a case by {inputs.days[day].date()}, so there is nothing to spread."
        )
    if method == "default":
        forecast = methods.forecast(situation)
        score = forecast.probabilities()
        weights = listed((f"{sign} {weight:.2f}" for sign, weight in forecast.weights.items()), 9)
        meaning = (
            f"The score is the probability of a first reported case within {counted(horizon, 'day')}. "
            f"Weights, from a prior and {counted(situation.arrivals_seen, 'arrival')} so far: {weights}."
        )
        record = [record_note("arrivals"), *_so_far(situation, inputs)]
    else:
        score = methods.scores(method, situation, _random(seed, inputs.days[day]))
        meaning = f"The score is {method}, which ranks places but is no probability."
        record = []
    frame = inputs.places.assign(score=score)[situation.waiting].reset_index()
    frame["rank"] = frame["score"].rank(method="min", ascending=False).astype(int)
    frame = frame[["id", "name", "score", "rank", "latitude", "longitude"]]
    frame = frame.sort_values(["rank", "id"])
    notes = [
        meaning,
        f"{counted(situation.reached.sum(), 'place')} had cases by then.",
        *record,
        *inputs.notes,
    ]
    title = f"Likely to be reached next, as of {on_days(inputs.days[[day]])}"
    return described(frame, title, notes, *inputs.datasets, method=method)


def _so_far(situation: Situation, inputs: Inputs) -> list[str]:
    """How the default would have done a week apart, on the start dates whose outcome is known by now."""
    latest = situation.day - situation.horizon
    starts = range(latest, situation.first_day - 1, -7)[:_STARTS_SCORED]
    if len(starts) < _FEWEST_STARTS:
        return []
    expected, came, areas = 0.0, 0, []
    for day in starts:
        then = replace(situation, day=day, eligible=inputs.eligible[day])
        chances = methods.forecast(then).probabilities()[then.waiting]
        happened = reached_in_time(then)[then.waiting]
        expected, came = expected + chances.sum(), came + happened.sum()
        areas.append(skill.auc(chances, happened))
    ranked = (
        "" if np.isnan(areas).all() else f", and ranked them with an AUC of {np.nanmean(areas):.2f}"
    )
    return [
        f"On this outbreak so far: from {len(starts)} start dates a week apart, it expected "
        f"{roughly(expected)} first cases where {came} came{ranked}."
    ]


def _random(seed: int, day: pd.Timestamp) -> np.random.Generator:
    return np.random.default_rng([seed, day.toordinal()])


def _backtest(
    inputs: Inputs, horizon: int, protocol: str, seed: int, scheduler: str | None
) -> pd.DataFrame:
    is_fair = protocol == "fair"
    days = _start_days(inputs, days_apart=1 if is_fair else horizon)
    with progress.task("Backtesting", 2 * len(days)) as advance:  # to prepare each, and to score it
        inputs.world.score_pairs(PREDICTORS)
        parts = []
        for day in days:
            situation = inputs.situation(day, horizon, with_air=is_fair)
            parts.append((situation, _random(seed, inputs.days[day])))
            advance(1)
        scored = run_parts(score_places if is_fair else score_links, parts, scheduler, advance)
    frame = mean_skill(scored)
    if is_fair:
        notes = [
            *_verdict(frame.set_index("method")),
            f"Of the places waiting on a start date, {share_reached(scored):.0%} were reached in time.",
        ]
    else:
        notes = [
            "The paper's protocol: the ten best links count, so one place can count several times."
        ]
    span = on_days(inputs.days[[days[0], days[-1]]])
    return described(
        frame,
        f"Backtest of arrivals within {counted(horizon, 'day')}, from {span}",
        [*notes, *inputs.notes],
        *inputs.datasets,
        calibration=calibration(scored).to_dict("list"),
    )


def _start_days(inputs: Inputs, days_apart: int) -> list[int]:
    """The days of a backtest on which there was something to forecast."""
    days = []
    for day in inputs.forecast_days[::days_apart]:
        reached = inputs.world.reached[day]
        waiting = inputs.eligible[day] & ~reached
        if reached.any() and waiting.any():
            days.append(day)
    if not days:
        raise NoAnswerError(
            "On none of these days had the outbreak reached some places and not others."
        )
    return days


def _verdict(table: pd.DataFrame) -> list[str]:
    """A note on how the default did against inbound passengers, if there was an air network."""
    if "passengers" not in table.index:
        return []
    comparisons = []
    for column, label in (("precision_at_10", "precision at 10"), ("auc", "AUC")):
        ours, theirs = table.loc[["default", "passengers"], column].round(2)
        if not np.isnan(ours):
            comparisons.append(
                f"{skill.verdict(ours - theirs)} inbound passengers on {label} ({ours:.2f} against {theirs:.2f})"
            )
    expected, came = table.loc["default", ["expected", "came"]]
    numbers = (
        f"It expected {roughly(expected)} first cases from a start date, and {roughly(came)} came."
    )
    return [f"The default {listed(comparisons)}. {numbers}" if comparisons else numbers]
