"""Colours and layout that read well on light and dark pages, and for colour-blind readers."""

import html
import math
from typing import Any

import pandas as pd
import plotly.graph_objects as go
from plotly.colors import hex_to_rgb
from plotly.subplots import make_subplots

# Okabe and Ito's palette
BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
VERMILION = "#D55E00"
SKY = "#56B4E9"
PINK = "#CC79A7"
YELLOW = "#F0E442"
GREY = "#8C8C8C"
SERIES = [BLUE, ORANGE, GREEN, VERMILION, SKY, PINK, YELLOW]
# One hue whose opacity grows, so that more is stronger on either background.
SHADES = [[0, "rgba(86,180,233,0.22)"], [0.5, "rgba(40,140,205,0.6)"], [1, "rgba(0,94,184,1)"]]
RISING = [[0, "rgba(230,159,0,0)"], [0.5, "rgba(230,159,0,0.6)"], [1, "rgba(213,94,0,1)"]]
SYMBOLS = ["circle", "square", "diamond", "triangle-up", "cross", "x", "star"]
_REGIONS = [
    "Europe",
    "Western Pacific",
    "Africa",
    "Americas",
    "Eastern Mediterranean",
    "South-East Asia",
]
RISK_UNIT = "infectious passengers a day"


def text(value: object) -> str:
    """Plotly reads tags and %{fields} in labels, so a user's text is escaped."""
    return html.escape(str(value), quote=False).replace("%{", "&#37;{")


def figure(result: pd.DataFrame, height: int, blank: go.Figure | None = None) -> go.Figure:
    """An empty figure that bears the result's title."""
    made = blank or go.Figure()
    return made.update_layout(
        title={"text": text(result.attrs.get("title", "")), "font": {"size": 15}, "x": 0.01},
        height=height,
        margin={"l": 8, "r": 8, "t": 44, "b": 8},
        legend={"orientation": "h", "y": -0.16, "x": 0, "yanchor": "top"},
        colorway=SERIES,
        template="plotly_white",
    )


def axis_for(values: pd.Series) -> dict[str, object]:
    """A log axis where the values span more than two decades."""
    positive = values[values > 0]
    if len(positive) and positive.max() > 100 * positive.min():
        return {"type": "log", "dtick": 1, "tickformat": ",~g" if positive.max() < 1e6 else "~s"}
    if len(positive) and positive.max() < 1:
        return {"rangemode": "tozero", "exponentformat": "none"}  # or 0.0004 would read 400µ
    return {"rangemode": "tozero"}


def panels(
    result: pd.DataFrame, height: int, titles: list[str], columns: int, **spacing: Any
) -> go.Figure:
    """A grid of titled panels, filled row by row."""
    rows = math.ceil(len(titles) / columns)
    settings = {
        "shared_xaxes": True,
        "vertical_spacing": 55 / height,
        "horizontal_spacing": 0.06,
    } | spacing
    grid = make_subplots(
        rows, columns, subplot_titles=[text(title) for title in titles], **settings
    )
    made = figure(result, height, grid).update_annotations(font_size=13)
    return made.update_layout(margin_t=72, legend_y=-45 / height)


def cell(number: int, columns: int) -> dict[str, Any]:
    """Where a panel stands in the grid, counting from 0, as Plotly's `row` and `col`."""
    return {"row": number // columns + 1, "col": number % columns + 1}


def band(
    made: go.Figure, x: Any, low: Any, high: Any, colour: str, opacity: float = 0.25, **at: Any
) -> None:
    """Shade an interval, in the panel `at`."""
    red, green, blue = hex_to_rgb(colour)
    edge = {"x": x, "mode": "lines", "line_width": 0, "showlegend": False, "hoverinfo": "skip"}
    made.add_scatter(y=low, **edge, **at)
    made.add_scatter(
        y=high, fill="tonexty", fillcolor=f"rgba({red},{green},{blue},{opacity})", **edge, **at
    )


def region_colour(region: str) -> str:
    return SERIES[_REGIONS.index(region)] if region in _REGIONS else GREY


def region_marker(region: str) -> dict[str, Any]:
    symbol = SYMBOLS[_REGIONS.index(region)] if region in _REGIONS else "circle-open"
    return {"color": region_colour(region), "symbol": symbol}
