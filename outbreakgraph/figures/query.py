"""The nodes and relationships that a query returned, as a graph."""

import textwrap
from itertools import cycle

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from outbreakgraph.figures import style
from outbreakgraph.figures.style import text

_MOST_NAMED = 70
_ARROW_AT = 0.62  # of the way along a link, so that those of the two directions stand apart
_HOVER = "%{hovertext}<extra></extra>"


def query_graph(result: pd.DataFrame) -> go.Figure:
    """A colour for each label and each type of relationship. Hovering shows the properties."""
    drawn = result.attrs["graph"]
    nodes = pd.DataFrame(drawn["nodes"])
    links = pd.DataFrame(drawn["links"], columns=["source", "target", "type", "text"])
    points = _layout(len(nodes), links)
    title = (
        ""
        if drawn["is_whole"]
        else f"The first {len(nodes)} nodes and {len(links):,} relationships"
    )
    made = style.figure(result, 460)
    link_colours = cycle([style.GREY, *reversed(style.SERIES[:-1])])
    for type_, rows in links.groupby("type"):
        _add_links(made, points, rows, str(type_), next(link_colours))
    for (label, rows), colour in zip(nodes.groupby("label"), cycle(style.SERIES), strict=False):
        made.add_scatter(
            x=points[rows.index, 0],
            y=points[rows.index, 1],
            name=text(label),
            mode="markers+text" if len(nodes) <= _MOST_NAMED else "markers",
            text=[text(textwrap.shorten(name, 30, placeholder="…")) for name in rows["name"]],
            textposition="top center",
            marker={"size": 13, "color": colour},
            hovertext=rows["text"].map(_wrapped),
            hovertemplate=_HOVER,
            cliponaxis=False,
        )
    made.update_xaxes(visible=False).update_yaxes(visible=False)
    return made.update_layout(title_text=title, showlegend=True, legend_y=-0.02)


def _layout(count: int, links: pd.DataFrame) -> np.ndarray:
    """An x and a y for each node. Kamada and Kawai's layout has no chance in it."""
    import igraph

    graph = igraph.Graph(count, links[["source", "target"]].to_numpy().tolist()).simplify()
    return np.array(graph.layout_kamada_kawai().coords)


def _add_links(
    made: go.Figure, points: np.ndarray, links: pd.DataFrame, type_: str, colour: str
) -> None:
    """Each is a line through its arrow, and then a gap."""
    start, end = points[links["source"].to_numpy(int)], points[links["target"].to_numpy(int)]
    arrow = start + _ARROW_AT * (end - start)
    x, y = np.stack([start, arrow, end, np.full(start.shape, np.nan)], axis=1).reshape(-1, 2).T
    made.add_scatter(
        x=x,
        y=y,
        name=text(type_),
        mode="lines+markers",
        line={"color": colour, "width": 1},
        marker={
            "symbol": "arrow",
            "angleref": "previous",
            "size": [0, 10, 0, 0] * len(links),
            "line_width": 0,
            "opacity": 1,
        },
        hovertext=np.repeat([_wrapped(f":{type_} {about}") for about in links["text"]], 4),
        hovertemplate=_HOVER,
    )


def _wrapped(about: str) -> str:
    return "<br>".join(map(text, textwrap.wrap(about, 60, max_lines=8, placeholder=" …")))
