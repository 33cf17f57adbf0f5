"""An outbreak's true size, from the cases detected abroad."""

import numpy as np
import pandas as pd

from outbreakgraph.analytics.risk.uncertainty import outbreak_size
from outbreakgraph.errors import InputError
from outbreakgraph.graph.connection import Graph
from outbreakgraph.studies.arguments import Day, check_range
from outbreakgraph.studies.place_names import find
from outbreakgraph.studies.results import described
from outbreakgraph.studies.study import Study, open_study
from outbreakgraph.system.phrases import amount, counted, listed


def size(
    graph: Graph,
    *,
    origin: str | None = None,
    exported: int | None = None,
    passengers: float | None = None,
    population: float | None = None,
    days: float = 10,
    reported: float | None = None,
    date: Day | None = None,
    outbreak: str | None = None,
    network: str | None = None,
) -> pd.DataFrame:
    """How many cases an origin must have, for `exported` to be found abroad (Imai et al. 2020).

    Each case has a chance of `passengers` a day / `population` × `days` to detection of being found
    abroad. With `origin`, whatever is not given comes from the graph. The columns are estimate, low
    and high; and if `reported` cases are known, under_reporting with its interval, for `risk`.
    """
    given = {
        "exported": exported,
        "passengers": passengers,
        "population": population,
        "reported": reported,
    }
    inputs = {name: value for name, value in given.items() if value is not None}
    notes: list[str] = []
    sources, title = [], "Size of the outbreak"
    if origin is not None:
        study = open_study(graph, outbreak, network, None, date)
        name, found, notes = _from_graph(study, origin, set(inputs))
        inputs, sources = found | inputs, [study.outbreak, study.network]
        title += f" in {name}, {study.days[0].date()}"
    if missing := [
        f"--{name}" for name in ("exported", "passengers", "population") if name not in inputs
    ]:
        raise InputError(
            f"Give {listed(missing)}{', or --origin to read them from the graph' * (origin is None)}."
        )
    for name, value in (inputs | {"days": days}).items():
        check_range(name, value, 0, 10**11)
    if inputs["exported"] % 1:
        raise InputError("--exported is a whole number of cases.")
    chance = inputs["passengers"] * days / (inputs["population"] or np.nan)
    if not 0 < chance < 1:
        raise InputError(
            "--passengers × --days must be above 0 and below --population, to be a chance of travelling."
        )
    estimates = outbreak_size(int(inputs["exported"]), chance)
    frame = pd.DataFrame([estimates], columns=["estimate", "low", "high"])
    said = [
        f"From {counted(inputs['exported'], 'case')} found abroad, {amount(inputs['passengers'])} international "
        f"passengers a day, {amount(inputs['population'])} people and {days:g} days to detection. The interval "
        "is 95%, from chance alone. It assumes that every exported case is found, so it errs low."
    ]
    if inputs.get("reported"):
        factors = np.array(estimates) / inputs["reported"]
        frame[["under_reporting", "under_reporting_low", "under_reporting_high"]] = [factors]
        said.append(
            f"Against {amount(inputs['reported'])} reported, use: risk --under-reporting {factors[0]:.3g} "
            f"--under-reporting-range {factors[1]:.3g} {factors[2]:.3g}"
        )
    return described(frame, title, [*said[: 1 + bool(inputs["exported"])], *notes], *sources)


def _from_graph(
    study: Study, origin: str, given: set[str]
) -> tuple[str, dict[str, float], list[str]]:
    place, places = find(origin, study.airports), study.counts.places
    airports = study.airports[place.holds(study.airports)]
    if airports.empty:
        raise InputError(f"No flight of the network {study.network.name} leaves {place.name}.")
    totals = pd.Series(study.counts.total[0], places.index)
    country, catchment = airports["country"].iloc[0], place.id
    notes = []
    if place.kind == "airport":
        catchment = airports["place"].iloc[0]
        catchment = catchment if places.at[catchment, "population"] > 0 else country
        if "population" not in given:
            notes.append(
                f"The catchment is all of {places.at[catchment, 'name']}; --population narrows it."
            )
    legs = study.legs_of_day("international")
    found = {
        "exported": totals[(places["kind"] == "country") & (places.index != country)].sum(),
        "passengers": legs.loc[place.holds(study.airports)[legs["origin"]], "passengers"].sum(),
        "population": places.at[catchment, "population"],
        "reported": totals[catchment],
    }
    if "exported" not in given:
        notes.append(
            "Warning: every case in another country is counted as exported from there. "
            "If some were not, give the true number (--exported)."
        )
    return (
        place.name,
        {name: value for name, value in found.items() if not np.isnan(value)},
        notes + study.notes,
    )
