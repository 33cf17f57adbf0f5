"""The network of index cases: on the map as it grew, and beside scale-free networks."""

import pandas as pd
import plotly.graph_objects as go

from outbreakgraph.figures import maps, style
from outbreakgraph.figures.style import text


def network_map(edges: pd.DataFrame, places: pd.DataFrame, until: object = None) -> go.Figure:
    """The links by a day, with its last week's in colour, and places sized by their exports."""
    if "rank" in edges:  # inferred, so only each place's likeliest source is drawn
        edges = edges[edges["rank"] == 1]
    day = pd.Timestamp(until or edges["date"].max())
    edges = edges[edges["date"] <= day]
    made = maps.world(places)
    points = places.set_index("id")
    made.update_layout(title_text=f"{text(edges.attrs['title'])}, by {day.day} {day:%B %Y}")
    is_recent = edges["date"] > day - pd.Timedelta(days=7)
    for rows, name, colour, width in [
        (edges[~is_recent], "Earlier links", "rgba(140,140,140,0.55)", 0.7),
        (edges[is_recent], "That week's links", style.VERMILION, 1.3),
    ]:
        maps.add_lines(
            made,
            points,
            sources=rows["source"],
            targets=rows["target"],
            name=name,
            colour=colour,
            width=width,
        )
    reached = places[places["id"].isin([*edges["source"], *edges["target"]])]
    exports = reached["id"].map(edges.groupby("source")["target"].nunique()).fillna(0)
    about = [
        f"{text(name)}: {count:.0f} exports"
        for name, count in zip(reached["name"], exports, strict=True)
    ]
    maps.add_points(
        made,
        points,
        reached["id"],
        name="Places, by exports",
        about=about,
        size=4 + 3 * exports**0.5,
        color=style.BLUE,
    )
    return maps.framed(made, places)


def growth(table: pd.DataFrame, degrees: pd.DataFrame) -> go.Figure:
    titles = ["Places reached", "Mean out-degree", "Places by degree"]
    made = style.panels(table, 400, titles, columns=3)
    made.add_scatter(
        x=table["date"], y=table["nodes"], name="Observed", line_color=style.BLUE, row=1, col=1
    )
    style.band(made, table["date"], table["low"], table["high"], style.GREY, row=1, col=2)
    made.add_scatter(
        x=table["date"],
        y=table["scale_free"],
        name="Scale-free networks: mean and 95%",
        line_color=style.GREY,
        row=1,
        col=2,
    )
    observed = {"name": "Observed", "showlegend": False, "marker_color": style.BLUE, "row": 1}
    made.add_scatter(x=table["date"], y=table["mean_out_degree"], col=2, **observed)
    made.add_scatter(x=degrees["degree"], y=degrees["places"], mode="markers", col=3, **observed)
    made.update_xaxes(type="log", dtick="D2", col=3)
    return made.update_yaxes(type="log", dtick="D2", col=3)


def make_up(regions: pd.DataFrame) -> go.Figure:
    made = style.figure(regions, 400)
    for region, rows in regions.groupby("region"):
        made.add_bar(
            x=rows["community"],
            y=rows["places"],
            name=region,
            marker_color=style.region_colour(region),
        )
    return made.update_layout(barmode="stack", xaxis_title="community", yaxis_title="places")
