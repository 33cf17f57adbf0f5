"""Where an outbreak is flown to: maps, one place's history, and how well the indicators did."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from outbreakgraph.figures import maps, style
from outbreakgraph.figures.style import text

_BUBBLES = 400
_ARCS = 30
_SHARE_FRAMED, _FRAMED_ROUTES = 0.7, 5
_BUBBLE_DECADES = 3
_MOST_MARKED_DAYS = 20
_COEFFICIENTS = {"pearson": "Pearson, on logs", "spearman": "Spearman", "kendall": "Kendall"}
_INDICATORS = {
    "risk": ("Imported risk", style.VERMILION),
    "pagerank": ("PageRank", style.BLUE),
    "eigenvector": ("Eigenvector", style.GREEN),
    "connections": ("Risk with connections", style.ORANGE),
    "risk_stringency": ("Risk cut by stringency", style.SKY),
    "passengers": ("Baseline: inbound passengers", style.GREY),
    "cases": ("Baseline: today's cases", style.PINK),
}


def risk_map(
    scores: pd.DataFrame, cases: pd.DataFrame, routes: pd.DataFrame, airports: pd.DataFrame
) -> go.Figure:
    """Countries shaded by cases, airports sized by risk or score, and the heaviest routes as arcs.

    Each shape's `customdata` names its place as `--to` takes it.
    """
    made = maps.world(scores)
    points = airports.set_index("id")
    maps.add_cases(made, cases, airports)
    ends = routes[routes["risk"] > 0].nlargest(_ARCS, "risk")["id"].str.split("-")
    maps.add_lines(
        made,
        points,
        sources=ends.str[0],
        targets=ends.str[-1],
        name=f"The {len(ends)} riskiest routes",
        colour="rgba(213,94,0,0.7)",
        width=1.2,
    )
    value = "risk" if "risk" in scores else "score"
    top = scores[scores[value] > 0].nlargest(_BUBBLES, value)
    decades_from_top = np.log10(top[value] / top[value].max()).clip(lower=-_BUBBLE_DECADES)
    scale = decades_from_top / _BUBBLE_DECADES + 1  # from 0 to 1
    about = [
        f"<b>{text(name)} ({text(id_)})</b><br>Rank {rank}, {value} {number:.3g}"
        for id_, name, number, rank in top[["id", "name", value, "rank"]].to_numpy()
    ]
    maps.add_points(
        made,
        points,
        top["id"],
        name=f"Airports by {value} (log scale)",
        about=about,
        size=2.5 + 17 * scale**2.5,
        color=style.ORANGE,
        opacity=0.85,
        line=maps.BUBBLE_EDGE,
    )
    made.data[-1].customdata = [[f"airport:{id_}"] for id_ in top["id"]]
    at_risk = top.loc[maps.holding(top[value], _SHARE_FRAMED), "id"]
    return maps.framed(made, points.reindex([*at_risk, *ends.str[0].head(_FRAMED_ROUTES)]))


def community_map(result: pd.DataFrame, airports: pd.DataFrame) -> go.Figure:
    """The communities most at risk, each in its own colour and shape, and the rest as one."""
    is_airports = (
        result["id"].isin(airports["id"]).all() and (result["id"] != result["country"]).any()
    )
    points = airports.set_index("id") if is_airports else maps.country_points(airports)
    size = 4.5 if is_airports else 9
    made = maps.world(result)
    by_risk = result.drop_duplicates("community").sort_values(
        ["community_share", "community"], ascending=[False, True]
    )
    coloured = sorted(by_risk["community"].head(len(style.SERIES)))
    looks = result["community"].map({community: look for look, community in enumerate(coloured)})
    for look, members in result.groupby(looks.fillna(len(coloured)).astype(int)):
        if look == len(coloured):
            label, colour, symbol = "Others", style.GREY, "circle-open"
        else:
            label, colour, symbol = str(coloured[look]), style.SERIES[look], style.SYMBOLS[look]
        share = members.drop_duplicates("community")["community_share"].sum()
        about = [
            f"{text(name)}: community {community}"
            for name, community in members[["name", "community"]].to_numpy()
        ]
        maps.add_points(
            made,
            points,
            members["id"],
            name=f"{label}: {share:.0%} of the risk",
            about=about,
            size=size,
            color=colour,
            symbol=symbol,
        )
    return maps.framed(made, points.reindex(result["id"]))


def place_history(risk: pd.DataFrame, cases: pd.DataFrame, day: object) -> go.Figure:
    """One place's risk, rank and cases, one under another, with the chosen day marked."""
    at_risk = risk[risk["risk"] > 0]
    panels = {
        f"Imported risk, {style.RISK_UNIT}": (risk, "risk", style.ORANGE),
        "Rank in the world by imported risk": (at_risk, "world_rank", style.VERMILION),
        "Total reported cases in the country": (cases, "total_cases", style.BLUE),
    }
    panels = {name: panel for name, panel in panels.items() if panel[0] is risk or len(panel[0])}
    grid = make_subplots(
        rows=len(panels),
        cols=1,
        shared_xaxes=True,
        vertical_spacing=0.1,
        subplot_titles=list(panels),
    )
    made = style.figure(risk, 560, grid).update_annotations(font_size=13, x=0, xanchor="left")
    for row, (name, (table, column, colour)) in enumerate(panels.items(), 1):
        values = table[column].astype(float)
        mode = "lines" if len(table) > _MOST_MARKED_DAYS else "lines+markers"
        made.add_scatter(
            x=table["date"], y=values, name=name, mode=mode, line_color=colour, row=row, col=1
        )
        axis = style.axis_for(values)
        if column == "world_rank":
            axis = {"range": [max(values.max(), 5) + 0.5, 0.5], "tickformat": "d", "nticks": 6}
        made.update_yaxes(**axis, row=row, col=1)
    made.add_vline(x=str(day), line={"color": style.GREY, "dash": "dot", "width": 1})
    made.update_traces(hovertemplate="%{x|%e %b %Y}: %{y:,.4~r}<extra></extra>")
    return made.update_layout(showlegend=False, margin_t=70)


def validation_boxes(result: pd.DataFrame) -> go.Figure:
    """The spread of the daily correlations, for each coefficient, horizon and indicator."""
    daily = pd.DataFrame(result.attrs["daily"])
    grid = make_subplots(
        rows=1,
        cols=3,
        shared_yaxes=True,
        horizontal_spacing=0.03,
        subplot_titles=list(_COEFFICIENTS.values()),
    )
    made = style.figure(result, 460, grid).update_annotations(font_size=13)
    for column, coefficient in enumerate(_COEFFICIENTS, 1):
        for indicator, (name, colour) in _INDICATORS.items():
            rows = daily[daily["indicator"] == indicator]
            if rows.empty:
                continue
            made.add_box(
                x=rows["horizon"].map("{} days on".format),
                y=rows[coefficient],
                name=name,
                marker={"color": colour, "size": 3},
                line_width=1.3,
                legendgroup=name,
                offsetgroup=name,
                showlegend=column == 1,
                row=1,
                col=column,
            )
    made.update_yaxes(title="daily correlation with total cases", col=1)
    return made.update_layout(boxmode="group", margin_t=70, legend_y=-0.1)
