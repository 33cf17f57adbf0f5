"""Co-movement: the series beside their null bands, contributions, and one day's network."""

import pandas as pd
import plotly.graph_objects as go

from outbreakgraph.figures import maps, style
from outbreakgraph.figures.style import text

_PANELS = {
    "prs": "Preparedness risk score",
    "srs": "Severity risk score",
    "edges": "Edges",
    "density": "Density",
    "clustering": "Clustering",
    "assortativity": "Assortativity",
}
_SCORES = {
    "prs_share": "Share of the preparedness score",
    "srs_share": "Share of the severity score",
}
_HEATED_PLACES = 30
_DRAWN_LINKS = 400


def series(result: pd.DataFrame, level: float | None = None) -> go.Figure:
    made = style.panels(result, 560, list(_PANELS.values()), columns=2)
    for number, column in enumerate(_PANELS):
        at = style.cell(number, 2)
        in_legend = column == "edges"  # the first panel that has random graphs too
        if f"{column}_null" in result:
            style.band(
                made,
                result["date"],
                result[f"{column}_low"],
                result[f"{column}_high"],
                style.GREY,
                **at,
            )
            made.add_scatter(
                x=result["date"],
                y=result[f"{column}_null"],
                name="Random graphs: mean and 95%",
                line={"color": style.GREY, "width": 1},
                showlegend=in_legend,
                **at,
            )
        made.add_scatter(
            x=result["date"],
            y=result[column],
            name="Observed",
            line={"color": style.BLUE, "width": 1.6},
            showlegend=in_legend,
            **at,
        )
    if level is not None:
        made.add_hline(
            y=level, line={"color": style.VERMILION, "dash": "dot", "width": 1}, row=1, col=1
        )
    return made


def sensitivity(result: pd.DataFrame) -> go.Figure:
    made = style.panels(result, 560, list(_PANELS.values()), columns=2)
    forms = result.groupby(["weighted", "threshold"])
    for ((is_weighted, threshold), rows), colour in zip(forms, style.SERIES, strict=False):
        name = "Weighted" if is_weighted else f"Above {threshold}"
        columns = ["prs", "srs"] if is_weighted else list(_PANELS)
        for number, column in enumerate(columns):
            line = {"color": colour, "width": 1.3}
            made.add_scatter(
                x=rows["date"],
                y=rows[column],
                name=name,
                legendgroup=name,
                line=line,
                showlegend=number == 0,
                **style.cell(number, 2),
            )
    return made


def heat_maps(result: pd.DataFrame) -> go.Figure:
    """The places that contribute most to each score."""
    made = style.panels(result, 640, list(_SCORES.values()), columns=2, horizontal_spacing=0.14)
    for number, column in enumerate(_SCORES):
        shares = result.pivot(index=["id", "name"], columns="date", values=column)
        top = shares.loc[shares.mean(axis=1).nlargest(_HEATED_PLACES).index[::-1]]
        at = style.cell(number, 2)
        names = [text(name) for _, name in top.index]
        made.add_heatmap(
            x=top.columns,
            z=top**0.5,
            customdata=top,
            coloraxis="coloraxis",
            hovertemplate="%{x|%e %b %Y}: %{customdata:.1%}<extra></extra>",
            **at,
        )
        made.update_yaxes(
            tickvals=list(range(len(top))), ticktext=names, tickfont_size=11, showgrid=False, **at
        )
    ticks = [0, 0.01, 0.05, 0.2, 0.5, 1]
    bar = {
        "tickvals": [tick**0.5 for tick in ticks],
        "ticktext": [f"{tick:.0%}" for tick in ticks],
        "thickness": 10,
    }
    return made.update_coloraxes(colorscale="Cividis", cmin=0, cmax=1, colorbar=bar)


def regional_shares(result: pd.DataFrame) -> go.Figure:
    made = style.panels(result, 400, list(_SCORES.values()), columns=2)
    for number, column in enumerate(_SCORES):
        for region, rows in result.groupby("region"):
            colour = style.region_colour(region)
            made.add_scatter(
                x=rows["date"],
                y=rows[column],
                name=region,
                legendgroup=region,
                stackgroup=column,
                fillcolor=colour,
                line_width=0,
                mode="lines",
                showlegend=number == 0,
                **style.cell(number, 2),
            )
    return made.update_yaxes(tickformat=".0%", range=[0, 1])


def network_map(vertices: pd.DataFrame, links: pd.DataFrame) -> go.Figure:
    """The strongest links, and the places by region, sized by their number of links."""
    made = maps.world(vertices)
    points = vertices.set_index("id")
    top = links.head(_DRAWN_LINKS)
    name = f"The {len(top)} strongest of {len(links):,} links" if len(top) < len(links) else "Links"
    maps.add_lines(
        made,
        points,
        sources=top["source"],
        targets=top["target"],
        name=name,
        colour="rgba(140,140,140,0.4)",
        width=0.6,
    )
    for region, rows in vertices.groupby("region"):
        size = 4 + 9 * (rows["degree"] / max(vertices["degree"].max(), 1)) ** 0.5
        about = [
            f"{text(name)}: {degree} links" for name, degree in rows[["name", "degree"]].to_numpy()
        ]
        maps.add_points(
            made,
            points,
            rows["id"],
            name=region,
            about=about,
            size=size,
            **style.region_marker(region),
        )
    return maps.framed(made, vertices)
