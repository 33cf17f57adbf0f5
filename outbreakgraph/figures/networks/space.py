"""The latent space: its animation, distances within and between regions, and the radii."""

import math

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from outbreakgraph.figures import style
from outbreakgraph.figures.style import text

_CIRCLED = 5
_MOST_FRAMES = 200
# Points of the unit circle, as x + iy, and then a gap that keeps one ring apart from the next.
_CIRCLE = np.append(np.exp(1j * np.linspace(0, 2 * np.pi, 33)), np.nan + 1j * np.nan)


def animation(positions: pd.DataFrame, radii: pd.DataFrame) -> go.Figure:
    """The five most affected places are named and ringed by their radius: two that lie inside each
    other's ring are more likely linked than not. A place is hollow on the days when it is unsettled."""
    ringed = radii.nlargest(_CIRCLED, "total_cases").set_index("id")["radius"]
    by_day = list(positions.groupby("date"))
    by_day = by_day[:: math.ceil(len(by_day) / _MOST_FRAMES)]
    frames = [go.Frame(data=_scene(rows, ringed), name=f"{day:%Y-%m-%d}") for day, rows in by_day]
    made = style.figure(positions, 600, go.Figure(frames[-1].data, frames=frames))
    # Wide enough for most places on a usual day; those with no cases yet wait far outside.
    from_centre = positions.assign(far=np.hypot(positions["x"], positions["y"])).groupby("date")
    reach = 1.5 * from_centre["far"].quantile(0.8).median() + ringed.max()
    made.update_xaxes(range=[-reach, reach], zeroline=False)
    made.update_yaxes(range=[-reach, reach], zeroline=False, scaleanchor="x")
    if positions["unsettled"].any():
        made.update_layout(legend_title_text="Hollow: unsettled")
    return _with_player(made, frames)


def _with_player(made: go.Figure, frames: list[go.Frame]) -> go.Figure:
    """Buttons to play and pause, and a slider through the frames."""
    buttons = [{"label": "Play", **_go_to(None, 200)}, {"label": "Pause", **_go_to([None], 0)}]
    steps = [{"label": frame.name, **_go_to([frame.name], 0)} for frame in frames]
    return made.update_layout(
        legend={"orientation": "v", "x": 1, "y": 1},
        updatemenus=[
            {
                "type": "buttons",
                "direction": "left",
                "showactive": False,
                "buttons": buttons,
                "x": 0,
                "xanchor": "left",
                "y": -0.12,
            }
        ],
        sliders=[
            {
                "steps": steps,
                "active": len(steps) - 1,
                "x": 0.14,
                "len": 0.86,
                "y": -0.04,
                "minorticklen": 0,
            }
        ],
    )


def _go_to(names: list[str | None] | None, milliseconds: int) -> dict[str, object]:
    """Plotly's order to show the named frames. None plays them all, and [None] stops."""
    timing = {
        "frame": {"duration": milliseconds, "redraw": False},
        "transition": {"duration": milliseconds, "easing": "linear"},
        "mode": "immediate",
        "fromcurrent": True,
    }
    return {"method": "animate", "args": [names, timing]}


def boxes(distances: pd.DataFrame) -> go.Figure:
    regions = distances["region"].unique().tolist()
    height = 150 + 140 * math.ceil(len(regions) / 2)
    made = style.panels(distances, height, regions, columns=2, shared_yaxes="all")
    for number, region in enumerate(regions):
        rows = distances[distances["region"] == region]
        colour = style.region_colour(region)
        made.add_box(
            x=rows["date"],
            y=rows["distance"],
            name=region,
            boxpoints=False,
            line={"width": 0.7, "color": colour},
            **style.cell(number, 2),
        )
    return made.update_layout(showlegend=False).update_yaxes(rangemode="tozero")


def between_regions(regions: pd.DataFrame) -> go.Figure:
    """A panel for each region, with a line for each region that it is measured to."""
    mirrored = regions.rename(columns={"region": "other_region", "other_region": "region"})
    both = pd.concat([regions, mirrored]).drop_duplicates(["date", "region", "other_region"])
    names = sorted(both["region"].unique())
    height = 170 + 170 * math.ceil(len(names) / 3)
    made = style.panels(regions, height, names, columns=3, shared_yaxes="all")
    for (region, other), rows in both.groupby(["region", "other_region"]):
        line = {"width": 1.3, "color": style.region_colour(other)}
        at = style.cell(names.index(region), 3)
        made.add_scatter(
            x=rows["date"],
            y=rows["distance"],
            name=f"to {other}",
            legendgroup=other,
            line=line,
            showlegend=region == names[0],
            **at,
        )
    return made.update_yaxes(rangemode="tozero")


def _marker(region: str, is_unsettled: pd.Series) -> dict[str, object]:
    marker = style.region_marker(region)
    solid = marker["symbol"].removesuffix("-open")
    return marker | {"size": 7, "symbol": np.where(is_unsettled, f"{solid}-open", solid).tolist()}


def _scene(rows: pd.DataFrame, ringed: pd.Series) -> list[go.Scatter]:
    """One day's frame: the places by region, then the rings, then the ringed places' names."""
    named = rows.set_index("id").loc[ringed.index]
    centres = (named["x"] + 1j * named["y"]).to_numpy()
    rings = (centres[:, None] + ringed.to_numpy()[:, None] * _CIRCLE).ravel()
    scene = [
        go.Scatter(
            x=members["x"].round(5),
            y=members["y"].round(5),
            name=region,
            mode="markers",
            marker=_marker(str(region), members["unsettled"]),
            hovertext=[
                f"{text(name)} ± {sd:.2g}" + (", unsettled" if is_unsettled else "")
                for name, sd, is_unsettled in members[["name", "sd", "unsettled"]].to_numpy()
            ],
            hovertemplate="%{hovertext}<extra></extra>",
        )
        for region, members in rows.groupby("region")
    ]
    quiet = {"showlegend": False, "hoverinfo": "skip"}
    return [
        *scene,
        go.Scatter(
            x=rings.real.round(5),
            y=rings.imag.round(5),
            mode="lines",
            line={"color": style.GREY, "width": 1},
            **quiet,
        ),
        go.Scatter(
            x=named["x"],
            y=named["y"],
            text=named["name"].map(text),
            mode="text",
            textposition="top center",
            **quiet,
        ),
    ]
