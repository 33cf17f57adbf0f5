"""The briefing: one HTML file for a place and a day, which opens offline and prints well."""

from collections.abc import Callable, Iterable
from html import escape
from pathlib import Path
from string import Template
from typing import Any

import pandas as pd

from outbreakgraph.api.data.cases import cases
from outbreakgraph.api.data.datasets import airports
from outbreakgraph.api.decisions.optimise import optimise
from outbreakgraph.api.risk.risk import risk
from outbreakgraph.errors import InputError
from outbreakgraph.figures import charts, decisions, maps, page
from outbreakgraph.graph.connection import Graph
from outbreakgraph.settings import StrPath
from outbreakgraph.studies.arguments import Day
from outbreakgraph.studies.diseases import DiseaseChoice
from outbreakgraph.studies.place_names import find_destination
from outbreakgraph.studies.results import on_days
from outbreakgraph.studies.study import Study, open_study
from outbreakgraph.system.files import replacing
from outbreakgraph.system.phrases import amount, chance, counted

_TREND_DAYS = 42
_SOURCES, _CLOSURES = 6, 12
_LIMITS = [
    "Reported cases are not infections: the risk rests on an assumed factor between the two.",
    "Only air travel is counted. Closures assume that lost passengers do not come another way by land or sea.",
    "This briefing supports a decision, and does not make it.",
]
_PERCENT = "{:.0%}".format


def report(
    graph: Graph,
    *,
    to: str,
    output: StrPath,
    date: Day | None = None,
    budget: float = 0.1,
    screening: float = 0.4,
    disease: DiseaseChoice = None,
    under_reporting: float | None = None,
    outbreak: str | None = None,
    network: str | None = None,
) -> Path:
    """Write a self-contained HTML briefing for one country, province or airport, and return its path."""
    path = Path(output).expanduser()
    if path.suffix.lower() != ".html" or not path.parent.is_dir():
        raise InputError(f"--output {path}: the name must end in .html, in a folder that exists.")
    study = open_study(graph, outbreak, network, disease, date)
    place, day = find_destination(to, study), study.days[0]
    names: dict[str, Any] = {"outbreak": study.outbreak.name, "network": study.network.name}
    view: dict[str, Any] = names | {
        "to": f"{place.kind}:{place.id}",
        "disease": disease,
        "under_reporting": under_reporting,
    }
    by = "airport" if place.kind == "airport" else "country"
    today = risk(graph, date=day, by=by, uncertainty=True, **view)
    direct = risk(graph, date=day, by="source", **view)
    connected = risk(graph, date=day, by="source", connections=True, **view)
    best = optimise(graph, date=day, budget=budget, screening=screening, **view)
    alternatives = pd.DataFrame(best.attrs["alternatives"])
    routes = risk(graph, date=day, by="route", **view)
    shaded = cases(graph, date=day, outbreak=names["outbreak"])
    figures = {
        "map": (
            maps.risk_map(
                risk(graph, date=day, by="airport", **view),
                shaded,
                routes,
                airports(graph, network=names["network"]),
            ),
            330,
        ),
        "trend": (
            charts.over_time(
                risk(graph, start=_trend_start(study), end=day, by=by, **view)
            ).update_layout(showlegend=False),
            215,
        ),
        "trade_off": (decisions.trade_off(best), 330),
    }
    notes = list(dict.fromkeys([*today.attrs["notes"], *best.attrs["notes"][2:], *_LIMITS]))
    warnings = [note for note in notes if note.startswith("Warning")]
    label = "SIMULATED: " * ("data" in today)
    html = Template(Path(__file__).with_suffix(".html").read_text("utf-8")).substitute(
        title=escape(
            f"{label}{study.outbreak.name}: imported risk to {place.name}, {on_days(study.days)}"
        ),
        scripts=page.scripts(),
        warnings=_each('<p class="warning">{}</p>', warnings),
        finding=_each(
            "<p>{}</p>", _finding(place.name, today, direct, connected, alternatives, len(best))
        ),
        sources=_sources(direct, connected),
        alternatives=_table(
            alternatives,
            measure=("Measure", str),
            lost_share=("Passengers lost", "{:.1%}".format),
            removed_share=("Direct risk removed", _PERCENT),
            connected_share=("With connections", _PERCENT),
            days_gained=("Days gained", "{:.1f}".format),
        ),
        closures=_closures(best),
        notes=_each("<li>{}</li>", (note for note in notes if note not in warnings)),
        **{name: page.for_print(figure, height) for name, (figure, height) in figures.items()},
    )
    with replacing(path) as scratch:
        scratch.write_text(html, encoding="utf-8")
    return path


def _trend_start(study: Study) -> pd.Timestamp:
    """As far back as there are reports, and flights without a gap."""
    start, first = study.days[0], pd.Timestamp(study.outbreak["first"])
    for day in pd.date_range(end=start, periods=_TREND_DAYS)[::-1]:
        if day < first or (study.network["dated"] and str(day.date()) not in study.network["days"]):
            break
        start = day
    return start


def _finding(
    name: str,
    today: pd.DataFrame,
    direct: pd.DataFrame,
    connected: pd.DataFrame,
    alternatives: pd.DataFrame,
    routes: int,
) -> list[str]:
    if not today["risk"].sum():
        first = f"No direct flight to {name} left a place with newly reported cases."
    else:
        row = today.iloc[0]
        rank = f", ranking {row['world_rank']} in the world" if "world_rank" in row else ""
        first = (
            f"{name} could expect {amount(row['risk'])} infectious passengers on the day's direct flights{rank}, "
            f"and the chance of at least one was {chance(row['probability'])}."
        )
    if not connected["risk"].sum():
        second = "None is expected by connecting flights either."
    else:
        top, kind = (
            (direct.iloc[0], "that risk")
            if direct["risk"].sum()
            else (connected.iloc[0], "the risk by connecting flights")
        )
        second = (
            f"{top['name']} was the largest source, with {top['share']:.0%} of {kind}; following passengers to "
            f"the end of their journeys gives {amount(connected['risk'].sum())}."
        )
    best = alternatives.iloc[0]
    if not routes:
        return [
            first,
            second,
            "No closure of a direct route within the budget would lower the risk.",
        ]
    delay = (
        ""
        if pd.isna(best["days_gained"])
        else f", and gain about {best['days_gained']:.1f} days: a delay, not prevention"
    )
    return [
        first,
        second,
        f"Closing {counted(routes, 'route')} would remove {best['removed_share']:.0%} of the direct risk "
        f"({best['connected_share']:.0%} with connections) for {best['lost_share']:.0%} of the passengers{delay}.",
    ]


def _sources(direct: pd.DataFrame, connected: pd.DataFrame) -> str:
    both = direct.merge(connected, how="outer", on=["id", "name"], suffixes=("", "_connected"))
    both = both.fillna({"risk": 0, "share": 0, "passengers": 0}).sort_values(
        ["risk", "risk_connected"], ascending=False
    )
    return _table(
        both[both["risk"] + both["risk_connected"] > 0].head(_SOURCES),
        name=("Country of origin", str),
        passengers=("Direct passengers", "{:,.0f}".format),
        risk=("Direct risk", amount),
        share=("Share", _PERCENT),
        risk_connected=("Risk with connections", amount),
    )


def _closures(best: pd.DataFrame) -> str:
    named = best.assign(
        name=best["name"] + " (" + best["closure"].str.removeprefix("route:") + ")"
    ).head(_CLOSURES)
    rest = [f"And {len(best) - _CLOSURES} more; the command optimise lists them all."] * (
        len(best) > _CLOSURES
    )
    columns = {
        "name": ("Route", str),
        "risk_removed": ("Risk removed", amount),
        "passengers_lost": ("Passengers lost a day", "{:,.0f}".format),
    }
    return _table(named, **columns) + _each("<p>{}</p>", rest)


def _table(frame: pd.DataFrame, **columns: Any) -> str:
    """Each column is given its heading and a function that writes its values."""
    if frame.empty:
        return "<p>None.</p>"
    writers: list[Callable[[Any], str]] = [write for _, write in columns.values()]
    rows = [
        _each(
            "<td>{}</td>",
            (
                "" if pd.isna(value) else write(value)
                for write, value in zip(writers, row, strict=True)
            ),
        )
        for row in frame[list(columns)].to_numpy()
    ]
    heading = _each("<th>{}</th>", (heading for heading, _ in columns.values()))
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in [heading, *rows]) + "</table>"


def _each(markup: str, texts: Iterable[str]) -> str:
    return "".join(markup.format(escape(text)) for text in texts)
