"""The commands that lead to a decision."""

from pathlib import Path
from typing import Annotated, Literal

from typer import Option

import outbreakgraph as og
from outbreakgraph.cli import options as o
from outbreakgraph.cli import plots
from outbreakgraph.cli.output import Destination, check_file, print_notes
from outbreakgraph.system.files import replacing

To = Annotated[str, Option(help="The country, province or airport to protect.", metavar="PLACE")]
Budget = Annotated[float, Option(help="The share of inbound passengers that may be lost.")]
Screening = Annotated[
    float, Option(help="The share of the infectious that entry screening would find.")
]


def size(
    origin: Annotated[
        str | None,
        Option(
            help="Read whatever is not given from the graph, for this place or airport.",
            metavar="PLACE",
        ),
    ] = None,
    exported: Annotated[int | None, Option(help="Cases found abroad.")] = None,
    passengers: Annotated[
        float | None, Option(help="International passengers who leave each day.")
    ] = None,
    population: Annotated[float | None, Option(help="The people of the catchment.")] = None,
    days: Annotated[float, Option(help="Days from infection to detection.")] = 10,
    reported: Annotated[float | None, Option(help="Cases reported at the origin.")] = None,
    date: o.Date = None,
    outbreak: o.Outbreak = None,
    network: o.Network = None,
    format: o.Format = "table",
    output: o.Output = None,
) -> None:
    """The outbreak's true size, from the cases found abroad."""
    Destination(format, output).send(
        og.size(
            og.Graph(),
            origin=origin,
            exported=exported,
            passengers=passengers,
            population=population,
            days=days,
            reported=reported,
            date=date,
            outbreak=outbreak,
            network=network,
        )
    )


def optimise(
    to: To,
    budget: Budget = 0.1,
    show: Annotated[
        Literal["closures", "curve", "alternatives"],
        Option(help="The answer, the best for each budget, or other measures."),
    ] = "closures",
    screening: Screening = 0.4,
    flights: o.Flights = "international",
    save: Annotated[
        Path | None, Option(help="Write the answer as a scenario file.", metavar="FILE")
    ] = None,
    date: o.Date = None,
    outbreak: o.Outbreak = None,
    network: o.Network = None,
    disease: o.Disease = None,
    under_reporting: o.UnderReporting = None,
    format: o.Format = "table",
    output: o.Output = None,
    plot: o.Plot = None,
) -> None:
    """The route closures that remove the most risk for the passengers lost."""
    destination = Destination(format, output, plot)
    check_file("--save", save, (".toml",))
    result = og.optimise(
        og.Graph(),
        to=to,
        budget=budget,
        screening=screening,
        show=show,
        date=date,
        flights=flights,
        disease=disease,
        under_reporting=under_reporting,
        outbreak=outbreak,
        network=network,
    )
    destination.send(result, lambda: plots.trade_off(result))
    if save:
        with replacing(save) as scratch:
            scratch.write_text(result.attrs["scenario"], encoding="utf-8")
        print_notes([f"Wrote the scenario to {save}."])


def report(
    to: To,
    output: Annotated[
        Path, Option("--output", "-o", help="The HTML file to write.", metavar="FILE")
    ],
    budget: Budget = 0.1,
    screening: Screening = 0.4,
    date: o.Date = None,
    outbreak: o.Outbreak = None,
    network: o.Network = None,
    disease: o.Disease = None,
    under_reporting: o.UnderReporting = None,
) -> None:
    """Write a briefing for one place and day, as one file that opens offline."""
    og.report(
        og.Graph(),
        to=to,
        output=output,
        date=date,
        budget=budget,
        screening=screening,
        disease=disease,
        under_reporting=under_reporting,
        outbreak=outbreak,
        network=network,
    )
    print_notes([f"Wrote {output}."])
