"""An outbreak's true size, from the cases detected abroad."""

import numpy as np
import pandas as pd

from outbreakgraph.analytics.decisions.outbreak_size import chance_of_export, outbreak_size
from outbreakgraph.analytics.risk.disease import Disease
from outbreakgraph.errors import InputError
from outbreakgraph.graph.connection import Graph
from outbreakgraph.studies.arguments import Day, as_it_stood, check_range
from outbreakgraph.studies.place_names import Named, find
from outbreakgraph.studies.results import described
from outbreakgraph.studies.study import Study, open_study
from outbreakgraph.system.phrases import amount, counted, listed

_REQUIRED = ("exported", "passengers", "population")
_LARGEST_INPUT = 10**11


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
    as_of: Day | None = None,
) -> pd.DataFrame:
    """How many cases an origin must have, for `exported` to be found abroad (Imai et al. 2020).

    Each case has a chance of `passengers` a day / `population` × `days` to detection of being found
    abroad. With `origin`, whatever is not given comes from the graph. The columns are estimate, low
    and high; and if `reported` cases are known, under_reporting with its interval, for `risk`.
    """
    graph = as_it_stood(graph, as_of)
    arguments = {
        "exported": exported,
        "passengers": passengers,
        "population": population,
        "reported": reported,
    }
    given = {name: value for name, value in arguments.items() if value is not None}
    inputs, title = given, "Size of the outbreak"
    datasets: list[pd.Series] = []
    graph_notes: list[str] = []
    if origin is not None:
        study = open_study(graph, outbreak=outbreak, network=network, disease=Disease(), date=date)
        place = find(origin, study.airports)
        found, graph_notes = _from_graph(study, place, set(given))
        inputs = found | given
        datasets = [study.outbreak, study.network]
        title += f" in {place.name}, {study.days[0].date()}"
    _check_inputs(inputs, days, has_origin=origin is not None)
    chance = chance_of_export(inputs["passengers"], inputs["population"], days)
    if not 0 < chance < 1:
        raise InputError(
            "--passengers × --days must be above 0 and below --population, to be a chance of "
            "travelling."
        )

    cases = outbreak_size(int(inputs["exported"]), chance)
    row = {"estimate": cases.estimate, "low": cases.low, "high": cases.high}
    notes = [_method_note(inputs, days)]
    if inputs.get("reported"):
        factor, low, high = np.array(cases) / inputs["reported"]
        row.update(under_reporting=factor, under_reporting_low=low, under_reporting_high=high)
        if inputs["exported"]:  # with none, the factor is 0, which `risk` has no use for
            notes.append(
                f"Against {amount(inputs['reported'])} reported, that is {factor:.3g} for each. "
                f"To assume so, use: risk --under-reporting {factor:.3g} --under-reporting-range {low:.3g} {high:.3g}"
            )
    return described(pd.DataFrame([row]), title, [*notes, *graph_notes], *datasets)


def _check_inputs(inputs: dict[str, float], days: float, *, has_origin: bool) -> None:
    missing = [f"--{name}" for name in _REQUIRED if name not in inputs]
    if missing:
        other_way = "" if has_origin else ", or --origin to read them from the graph"
        raise InputError(f"Give {listed(missing)}{other_way}.")
    for name, value in inputs.items():
        check_range(name, value, 0, _LARGEST_INPUT)
    check_range("days", days, 0, _LARGEST_INPUT)
    if inputs["exported"] % 1:
        raise InputError("--exported is a whole number of cases.")


def _method_note(inputs: dict[str, float], days: float) -> str:
    return (
        f"From {counted(inputs['exported'], 'case')} found abroad, {amount(inputs['passengers'])} "
        f"international passengers a day, {amount(inputs['population'])} people and {days:g} days "
        "to detection. The interval is 95%, from chance alone. It assumes that every exported case "
        "is found, so it errs low."
    )


def _from_graph(study: Study, origin: Named, given: set[str]) -> tuple[dict[str, float], list[str]]:
    """The inputs that the graph knows, and notes on those of them that were not `given`."""
    is_origin = origin.holds(study.airports)
    if not is_origin.any():
        raise InputError(f"No flight of the network {study.network.name} leaves {origin.name}.")
    places = study.counts.places
    airport = study.airports[is_origin].iloc[0]
    catchment = _catchment(origin, airport, places)
    totals = pd.Series(study.counts.total[0], places.index)
    is_abroad = (places["kind"] == "country") & (places.index != airport["country"])
    legs = study.legs_of_day("international")
    found = {
        "exported": totals[is_abroad].sum(),
        "passengers": legs.loc[is_origin[legs["origin"]], "passengers"].sum(),
        "population": places.at[catchment, "population"],
        "reported": totals[catchment],
    }
    known = {name: value for name, value in found.items() if not np.isnan(value)}

    notes = []
    if origin.kind == "airport" and "population" not in given:
        notes.append(
            f"The catchment is all of {places.at[catchment, 'name']}; --population narrows it."
        )
    if "exported" not in given and found["exported"]:
        notes.append(
            "Warning: every case in another country is counted as exported from there. "
            "If some were not, give the true number (--exported)."
        )
    return known, notes + study.notes


def _catchment(origin: Named, airport: pd.Series, places: pd.DataFrame) -> str:
    """The origin, or for an airport, its province if that has a population, else its country."""
    if origin.kind != "airport":
        return origin.id
    if places.at[airport["place"], "population"] > 0:
        return airport["place"]
    return airport["country"]
