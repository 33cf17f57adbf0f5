"""The world map and its layers. Its outlines ship with the package, so it needs no network."""

import json
import math
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from outbreakgraph.figures import style
from outbreakgraph.figures.style import text

# Beside the app, because that is the only folder from which Streamlit serves files.
OUTLINES = Path(__file__).parents[1] / "ui" / "static" / "world_110m.json"

BUBBLE_EDGE = {"width": 0.5, "color": "rgba(70,40,0,0.7)"}

_CLEAR = [[0, "rgba(0,0,0,0)"], [1, "rgba(0,0,0,0)"]]
_FRAME_SHAPE = 2.2  # width over height
_SMALLEST_FRAME_DEGREES, _WIDEST_FRAME_DEGREES = 14, 300
_THOUSANDS = ["", "k", "M", "B", "T"]


def world(result: pd.DataFrame) -> go.Figure:
    made = style.figure(result, 470).update_layout(
        legend={"y": 0, "itemsizing": "constant", "font": {"size": 11}},
        showlegend=True,
        uirevision="map",  # keeps the reader's zoom when the day changes
    )
    return made.update_geos(
        projection_type="natural earth",
        fitbounds=False,
        lataxis_range=[-56, 82],
        lonaxis_range=[-170, 180],
        showframe=False,
        showcoastlines=False,
        showlakes=False,
        showland=True,
        landcolor="rgba(140,140,140,0.16)",
        showcountries=True,
        countrycolor="rgba(140,140,140,0.45)",
        countrywidth=0.4,
        bgcolor="rgba(0,0,0,0)",
    )


def framed(made: go.Figure, points: pd.DataFrame) -> go.Figure:
    """Zoom in on some points, with room around them. Points far apart keep the whole world."""
    latitudes, longitudes = points["latitude"], points["longitude"]
    east = np.sort(longitudes.dropna().to_numpy(float))
    if not len(east):
        return made
    gaps = np.diff(east, append=east[0] + 360)
    width = 360 - gaps.max()
    middle = (east[(gaps.argmax() + 1) % len(east)] + width / 2 + 180) % 360 - 180
    height = (
        max(latitudes.max() - latitudes.min(), width / _FRAME_SHAPE, _SMALLEST_FRAME_DEGREES) * 1.35
    )
    if height * _FRAME_SHAPE > _WIDEST_FRAME_DEGREES:
        return made
    south = np.clip((latitudes.max() + latitudes.min() - height) / 2, -60, 85 - height)
    half_width = height * _FRAME_SHAPE / 2
    made.update_layout(uirevision=None)
    return made.update_geos(
        projection_type="equirectangular",
        projection_rotation_lon=middle,
        lataxis_range=[south, south + height],
        lonaxis_range=[middle - half_width, middle + half_width],
    )


def add_cases(made: go.Figure, cases: pd.DataFrame, airports: pd.DataFrame | None = None) -> None:
    """With `airports`, every country that has one can be clicked, and small ones get a marker."""
    if airports is None:
        airports = pd.DataFrame(
            {"country": [], "country_name": [], "latitude": [], "longitude": []}
        )
    countries = _shades(cases, airports)
    has_outline = countries.index.isin(country_centres().index)
    has_cases = countries["shade"].notna()

    unshaded = countries[has_outline & ~has_cases]  # drawn so that they can be clicked
    made.add_choropleth(
        locations=unshaded.index,
        z=[0] * len(unshaded),
        colorscale=_CLEAR,
        showscale=False,
        marker_line_width=0,
        **_labels(unshaded),
    )
    shaded = countries[has_outline & has_cases]
    made.add_choropleth(
        locations=shaded.index,
        z=shaded["shade"],
        coloraxis="coloraxis",
        marker_line_width=0,
        **_labels(shaded),
    )
    points = country_points(airports)
    small = countries[~has_outline & has_cases & countries.index.isin(points.index)]
    marker = {"color": small["shade"], "coloraxis": "coloraxis", "symbol": "square", "size": 7}
    made.add_scattergeo(
        **_positions(points, small.index), marker=marker, showlegend=False, **_labels(small)
    )
    _add_colour_bar(made, countries["shade"])


def _shades(cases: pd.DataFrame, airports: pd.DataFrame) -> pd.DataFrame:
    """For each country, its `shade` (log10 of its cases, if it has any) and what hovering shows."""
    names = airports.drop_duplicates("country").set_index("country")["country_name"]
    reports = cases.set_index("id")
    table = pd.DataFrame(
        {
            "name": reports["name"].combine_first(names),
            "total": reports["total_cases"].astype(float),
        }
    )
    table["shade"] = np.log10(table["total"].where(table["total"] > 0))
    table["about"] = [
        f"<b>{text(name)}</b><br>" + ("No report" if math.isnan(total) else f"{total:,.0f} cases")
        for name, total in table[["name", "total"]].to_numpy()
    ]
    return table


def _labels(countries: pd.DataFrame) -> dict[str, object]:
    return {
        "customdata": [[f"country:{id_}"] for id_ in countries.index],
        "hovertext": countries["about"],
        "hovertemplate": "%{hovertext}<extra></extra>",
    }


def _add_colour_bar(made: go.Figure, shades: pd.Series) -> None:
    decades = max(math.ceil(shades.fillna(0).to_numpy().max(initial=0)), 1)
    ticks = list(range(decades + 1))
    made.update_coloraxes(
        colorscale=style.SHADES,
        cmin=0,
        cmax=decades,
        colorbar={
            "title": {"text": "Total<br>cases", "font": {"size": 11}},
            "tickvals": ticks,
            "ticktext": [_power_of_ten(tick) for tick in ticks],
            "thickness": 9,
            "len": 0.55,
            "x": 0,
            "y": 0.35,
            "xpad": 0,
        },
    )


def _power_of_ten(exponent: int) -> str:
    """1, 10, 100, 1k, 10k and so on."""
    thousands, rest = divmod(exponent, 3)
    return f"{10**rest}{_THOUSANDS[thousands]}"


def add_points(
    made: go.Figure, points: pd.DataFrame, ids: Any, *, name: str, about: list[str], **marker: Any
) -> None:
    """`points` has the latitude and longitude of each id; `about` is what hovering shows."""
    hover = {"hovertext": about, "hovertemplate": "%{hovertext}<extra></extra>"}
    made.add_scattergeo(**_positions(points, ids), name=name, marker=marker, **hover)


def add_lines(
    made: go.Figure,
    points: pd.DataFrame,
    *,
    sources: Any,
    targets: Any,
    name: str,
    colour: str,
    width: float,
) -> None:
    """A line from each source to its target, all in one trace."""
    path = []
    for source, target in zip(sources, targets, strict=True):
        path += [source, target, ""]  # no point has an empty id, so the line breaks there
    ends = points.reindex(path)
    line = {"width": width, "color": colour}
    made.add_scattergeo(
        lat=ends["latitude"],
        lon=ends["longitude"],
        mode="lines",
        name=name,
        line=line,
        hoverinfo="skip",
    )


def _positions(points: pd.DataFrame, ids: pd.Series | pd.Index) -> dict[str, object]:
    rows = points.reindex(ids)
    return {"lat": rows["latitude"], "lon": rows["longitude"], "mode": "markers"}


def country_points(airports: pd.DataFrame) -> pd.DataFrame:
    return airports.groupby("country")[["latitude", "longitude"]].median()


@cache
def country_centres() -> pd.DataFrame:
    """Of those that have an outline. At this scale Singapore, Hong Kong and Kosovo have none."""
    shapes = json.loads(OUTLINES.read_text("utf-8"))["objects"]["countries"]["geometries"]
    centres = {shape["id"]: shape["properties"]["ct"] for shape in shapes if "id" in shape}
    return pd.DataFrame.from_dict(centres, orient="index", columns=["longitude", "latitude"])


def holding(values: pd.Series, share: float) -> pd.Series:
    """Which values, in falling order, it takes to make up a share of their sum. At least one."""
    return values.cumsum() - values <= share * values.sum()
