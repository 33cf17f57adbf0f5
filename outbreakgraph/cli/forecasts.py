"""The commands that look ahead."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

import outbreakgraph as og
from outbreakgraph.cli import options as o
from outbreakgraph.cli.command import Flags, command
from outbreakgraph.cli.output import COORDINATES, Destination

if TYPE_CHECKING:
    import pandas as pd
    from plotly.graph_objects import Figure

_GEOGRAPHY = "The geographic network"
Backtest = Annotated[
    bool,
    Option("--backtest", help="Score past forecasts, from --start to --end, beside baselines."),
]


@command(plot=True)
def arrivals(
    destination: Destination,
    flags: Flags,
    horizon: Annotated[int, Option(help="The days within which a first case counts.")] = 14,
    method: Annotated[
        str,
        Option(
            help="default, passengers, risk, connections, effective-distance, common-neighbours, "
            "adamic-adar, rooted-pagerank, simrank or random.",
            metavar="NAME",
        ),
    ] = "default",
    by: Annotated[
        Literal["country", "place"], Option(help="Countries, or the finest places that report.")
    ] = "country",
    backtest: Backtest = False,
    protocol: Annotated[
        Literal["fair", "paper"],
        Option(help="Distinct places on every date, or the paper's links."),
    ] = "fair",
    seed: o.Seed = 0,
    scheduler: o.Scheduler = None,
    date: o.Date = None,
    start: o.Start = None,
    end: o.End = None,
    radius: Annotated[
        float, Option(help="Places this many degrees apart are linked.", rich_help_panel=_GEOGRAPHY)
    ] = 10,
    distance: Annotated[
        Literal["great-circle", "degrees"],
        Option(help="The paper used plain degrees.", rich_help_panel=_GEOGRAPHY),
    ] = "great-circle",
    as_of: o.AsOf = None,
    outbreak: o.Outbreak = None,
    network: o.Network = None,
    disease: o.Disease = None,
) -> None:
    """The places likely to be reached next."""
    graph = og.Graph()
    result = og.arrivals(graph, **flags)
    destination.send(result, lambda: _arrivals_figure(graph, result, flags), omit=COORDINATES)


def _arrivals_figure(graph: og.Graph, result: pd.DataFrame, flags: Flags) -> Figure:
    from outbreakgraph.figures import forecasts

    if flags["backtest"]:
        return forecasts.backtest(result)
    cases = og.cases(
        graph, date=flags.get("date"), outbreak=flags.get("outbreak"), as_of=flags.get("as_of")
    )
    return forecasts.arrivals_map(result, cases)


@command(plot=True)
def curve(
    destination: Destination,
    flags: Flags,
    weeks: Annotated[int, Option(help="How many weeks ahead.")] = 2,
    method: Annotated[
        Literal["default", "network"],
        Option(help="The default, or Colliri and Zhao's by older outbreaks alike."),
    ] = "default",
    backtest: Backtest = False,
    hubverse: Annotated[
        bool, Option("--hubverse", help="Quantiles, in the forecast hubs' layout.")
    ] = False,
    communities: Annotated[
        Literal["walktrap", "fast-greedy"], Option(help="How like outbreaks are grouped.")
    ] = "walktrap",
    scheduler: o.Scheduler = None,
    date: o.Date = None,
    start: o.Start = None,
    end: o.End = None,
    places: o.Places = None,
    by: o.Level = None,
    as_of: o.AsOf = None,
    outbreak: o.Outbreak = None,
) -> None:
    """Each place's cases in the coming weeks."""
    if hubverse and backtest:
        raise og.InputError(
            "--hubverse is a table of one forecast, so it does not go with --backtest."
        )
    if hubverse and destination.plot:
        raise og.InputError("--hubverse is a table of one forecast, so it does not go with --plot.")
    result = og.curve(og.Graph(), **flags)
    destination.send(result, lambda: _curve_figure(result, flags), omit="^(no|last)_growth$")


def _curve_figure(result: pd.DataFrame, flags: Flags) -> Figure:
    from outbreakgraph.figures import forecasts

    return forecasts.backtest(result) if flags["backtest"] else forecasts.curves(result)
