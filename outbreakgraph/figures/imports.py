"""Infected travellers to come: where they set out and land, and the map on which an origin is picked."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from outbreakgraph.figures import maps, style
from outbreakgraph.figures.style import text
from outbreakgraph.places import countries, nearby
from outbreakgraph.system.phrases import odds, roughly

_SHOWN = 12
_SHARE_FRAMED = 0.85  # of the travellers: the map need not reach the last of them
_SMALLEST_PICKED_TOWN = 400_000


def flows_map(result: pd.DataFrame, airports: pd.DataFrame, to: str | None = None) -> go.Figure:
    """The sources and the places at risk, framed on those that matter.

    `result` is by country or airport; or by source, with the place that is `to`.
    """
    made = maps.world(result)
    sources = _main(pd.DataFrame(result.attrs["sources"]).dropna(subset="latitude"))
    if to is None:
        targets = _main(result)
        is_airports = (
            targets["id"].isin(airports["id"]).all()
            and not targets["id"].isin(airports["country"]).all()
        )
        points = airports.set_index("id") if is_airports else maps.country_points(airports)
        targets = targets.join(points[["latitude", "longitude"]], on="id")
    else:
        targets = _target(result, airports, to)
    ends = pd.concat([sources.assign(id="from " + sources["id"]), targets]).set_index("id")
    pairs = [(f"from {source}", target) for source in sources["id"] for target in targets["id"]]
    is_one_to_many = min(len(sources), len(targets)) == 1
    if is_one_to_many:
        maps.add_lines(
            made,
            ends,
            sources=[source for source, _ in pairs],
            targets=[target for _, target in pairs],
            name="Journeys",
            colour="rgba(213,94,0,0.45)",
            width=1.2,
        )
    sent = [
        f"<b>{text(row.name)}</b><br>{row.weekly_cases:,.0f} cases last week"
        for row in sources.itertuples()
    ]
    landed = [
        f"<b>{text(row.name)}</b><br>Chance of one or more: {odds(row.probability)}"
        for row in targets.itertuples()
    ]
    _add_places(made, targets, "Where they land", landed, style.ORANGE)
    _add_places(made, sources, "Where they set out", sent, style.BLUE)
    if not is_one_to_many:  # the names would lie over one another
        made.update_traces(mode="markers")
    return maps.framed(made, ends)


def chances(result: pd.DataFrame) -> go.Figure:
    """Bars for the highest rows: their chances while those are small, and else their numbers."""
    top = result[result["expected"] > 0].head(_SHOWN)
    is_rare = not len(top) or top["expected"].max() < 1.5
    made = style.figure(result, 130 + 26 * max(len(top), 3))
    if "baseline" in top and not is_rare:
        made.add_bar(
            x=top["baseline"],
            y=top["name"].map(text),
            orientation="h",
            name="Before",
            marker_color=style.GREY,
        )
    made.add_bar(
        x=top["probability" if is_rare else "expected"],
        y=top["name"].map(text),
        text=top["probability"].map(odds) if is_rare else top["expected"].map(roughly),
        orientation="h",
        name="After",
        marker_color=style.ORANGE,
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )
    unit = "chance of an infected traveller" if is_rare else "infected travellers expected"
    made.update_xaxes(title=unit, showticklabels=False, showgrid=False)
    made.update_yaxes(range=[max(len(top), 3) - 0.5, -0.5], automargin=True)
    return made.update_layout(showlegend=len(made.data) > 1, margin_r=70)


def origin_map() -> go.Figure:
    """Large towns, and each country's largest. A point's `customdata` names it as `--origin` takes it."""
    towns = pd.DataFrame(nearby.towns()).sort_values("population", ascending=False)
    towns = towns[(towns["population"] >= _SMALLEST_PICKED_TOWN) | ~towns["country"].duplicated()]
    names = towns["name"] + ", " + towns["country"].map(lambda id_: countries.countries()[id_].name)
    made = maps.world(towns).update_layout(height=330, margin_t=0, showlegend=False)
    made.add_scattergeo(
        lat=towns["latitude"],
        lon=towns["longitude"],
        customdata=[[name] for name in names],
        hovertext=names.map(text),
        hovertemplate="%{hovertext}<extra></extra>",
        marker={"size": 5, "color": style.BLUE, "opacity": 0.6},
    )
    return made


def _main(rows: pd.DataFrame) -> pd.DataFrame:
    """The largest, until they hold most of the travellers; at least one."""
    return rows[maps.holding(rows["expected"], _SHARE_FRAMED)].head(_SHOWN)


def _target(result: pd.DataFrame, airports: pd.DataFrame, to: str) -> pd.DataFrame:
    """`to` is a kind and an id, as in country:KEN."""
    kind, _, id_ = to.partition(":")
    column = {"airport": "id", "province": "province", "country": "country"}[kind]
    own = airports[airports[column] == id_]
    name = own["name" if kind == "airport" else f"{column}_name"].iloc[0]
    position = own[["latitude", "longitude"]].median()
    return pd.DataFrame([{"id": id_, "name": name, **position, **result.attrs["total"]}])


def _add_places(
    made: go.Figure, rows: pd.DataFrame, name: str, about: list[str], colour: str
) -> None:
    size = 7 + 17 * np.sqrt(rows["expected"] / (rows["expected"].max() or 1))
    maps.add_points(
        made,
        rows.set_index("id"),
        rows["id"],
        name=name,
        about=about,
        size=size,
        color=colour,
        line=maps.BUBBLE_EDGE,
    )
    labels = [text(label) if number < 6 else "" for number, label in enumerate(rows["name"])]
    side = "top center" if colour == style.ORANGE else "bottom center"
    made.data[-1].update(mode="markers+text", text=labels, textposition=side)
