"""A simulation's spread, days of arrival and infections. A scenario stands beside its baseline."""

from typing import Any

import pandas as pd
import plotly.graph_objects as go

from outbreakgraph.figures import maps, style
from outbreakgraph.figures.style import text

_SHOWN = 15
_CHANCE_FRAMED = 0.1
_FRAME_MILLISECONDS = 450
_RUNS = {"baseline_": "No measures", "": "With the measures"}


def spread_map(spread: pd.DataFrame) -> go.Figure:
    """Each country's chance of having been reached, with a frame for each week."""
    columns = [f"{prefix}probability" for prefix in _RUNS if f"{prefix}probability" in spread]
    weeks = {f"{day.day} {day:%b %Y}": rows for day, rows in spread.groupby("date")}
    first_week = next(iter(weeks.values()))
    made = maps.world(spread).update_layout(
        showlegend=False, height=430 if len(columns) == 1 else 390
    )
    for number, column in enumerate(columns):
        made.add_choropleth(
            geo="geo2" if number else "geo",
            locations=first_week["id"],
            z=first_week[column],
            coloraxis="coloraxis",
            marker_line_width=0,
            hovertext=first_week["name"].map(text),
            hovertemplate="%{hovertext}: %{z:.0%}<extra></extra>",
        )
    furthest = spread.groupby("id")[columns].max().max(axis=1)
    maps.framed(made, maps.country_centres().reindex(furthest.index[furthest >= _CHANCE_FRAMED]))
    if len(columns) == 2:
        _side_by_side(made)
    made.frames = [
        go.Frame(name=label, data=[go.Choropleth(z=rows[column].round(3)) for column in columns])
        for label, rows in weeks.items()
    ]
    bar = {"title": "Chance<br>reached", "tickformat": ".0%", "thickness": 9, "len": 0.6}
    made.update_coloraxes(colorscale=style.RISING, cmin=0, cmax=1, colorbar=bar)
    return made.update_layout(**_player(list(weeks)))


def arrival_days(arrivals: pd.DataFrame) -> go.Figure:
    """The first countries to be reached."""
    first = arrivals[arrivals["high"] > 0].head(_SHOWN)
    made = style.figure(arrivals, 150 + 24 * max(len(first), 3))
    names = first["name"].map(text)
    has_baseline = "baseline_day" in first
    interval = {
        "array": first["high"] - first["arrival_day"],
        "arrayminus": first["arrival_day"] - first["low"],
        "width": 0,
    }
    made.add_scatter(
        x=first["arrival_day"],
        y=names,
        mode="markers",
        name=_RUNS[""] if has_baseline else "Median, with its 95% interval",
        marker={"color": style.ORANGE, "size": 9},
        error_x=interval,
    )
    if has_baseline:
        marker = {"color": style.GREY, "size": 9, "symbol": "diamond"}
        made.add_scatter(
            x=first["baseline_day"], y=names, mode="markers", name=_RUNS["baseline_"], marker=marker
        )
    made.update_xaxes(title="days until someone infected arrives", rangemode="tozero")
    return made.update_yaxes(autorange="reversed", automargin=True).update_layout(showlegend=True)


def weekly_infections(weekly: pd.DataFrame, id_: str) -> go.Figure:
    """Of one country, or of the world, with 95% intervals."""
    rows = weekly[weekly["id"] == id_]
    made = style.figure(weekly, 400)
    has_baseline = "baseline_infections" in rows
    for prefix, name in (_RUNS if has_baseline else {"": "Median, with its 95% interval"}).items():
        colour = style.GREY if prefix else style.ORANGE
        low, high = rows[f"{prefix}low"].clip(lower=1), rows[f"{prefix}high"].clip(lower=1)
        style.band(made, rows["date"], low, high, colour)
        made.add_scatter(
            x=rows["date"],
            y=rows[f"{prefix}infections"],
            mode="lines",
            name=name,
            line_color=colour,
        )
    unit = f"infections a week: {text(rows['name'].iloc[0])}"
    return made.update_yaxes(title=unit, **style.axis_for(rows["high"])).update_layout(
        showlegend=True
    )


def _side_by_side(made: go.Figure) -> None:
    made.update_layout(geo2=made.layout.geo)
    for geo, left, title in zip(("geo", "geo2"), (0, 0.51), _RUNS.values(), strict=True):
        made.layout[geo].domain = {"x": [left, left + 0.49], "y": [0, 0.93]}
        made.add_annotation(text=title, x=left + 0.245, y=1, xanchor="center", showarrow=False)


def _player(labels: list[str]) -> dict[str, Any]:
    def showing(frames: list[str] | None, milliseconds: int) -> dict[str, Any]:
        pace = {"frame": {"duration": milliseconds}, "mode": "immediate", "fromcurrent": True}
        return {"method": "animate", "args": [frames, pace]}

    play = {"label": "Play", **showing(None, _FRAME_MILLISECONDS)}
    steps = [{"label": label, **showing([label], 0)} for label in labels]
    return {
        "updatemenus": [
            {"type": "buttons", "buttons": [play], "x": 0, "y": -0.08, "xanchor": "left"}
            | {"bgcolor": style.SKY, "font": {"color": "black"}}
        ],
        "sliders": [{"steps": steps, "x": 0.08, "len": 0.9, "y": 0.02}],
    }
