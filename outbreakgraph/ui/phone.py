"""A figure, laid out again for a phone's width."""

import math
import textwrap

import plotly.graph_objects as go

_MAP_PIXELS, _LEGEND_LINE_PIXELS = 330, 20
_TITLE_LETTERS, _ABOVE_TITLE_PIXELS = 52, 18
_LOWEST_PANEL_PIXELS, _GAP_PIXELS = 120, 64
_AROUND_PANELS_PIXELS = 190  # for the title and the legend


def fit(made: go.Figure) -> None:
    if any(trace.type in ("scattergeo", "choropleth") for trace in made.data):
        made.update_layout(height=_MAP_PIXELS)  # a narrow map needs little height
    elif made.layout.sliders:  # its legend would take half of the width
        made.update_layout(legend={"orientation": "h", "x": 0, "y": -0.3, "title_side": "top"})
        made.update_layout(sliders=[{"x": 0.35, "len": 0.65}], height=made.layout.height + 120)
    else:
        if len({axis.domain for axis in made.select_xaxes()}) > 1:
            _stack_panels(made)
        if made.layout.legend.orientation == "h":
            _make_room_for_legend(made)
    made.update_layout(legend_font_size=11)
    _wrap_title(made)


def _make_room_for_legend(made: go.Figure) -> None:
    """At the foot, where each entry may take a line. There is room for three already."""
    entries = {trace.name for trace in made.data if trace.name and trace.showlegend is not False}
    made.update_layout(
        legend={"yref": "container", "y": 0, "yanchor": "bottom"},
        height=made.layout.height + _LEGEND_LINE_PIXELS * max(len(entries) - 3, 0),
    )


def _wrap_title(made: go.Figure) -> None:
    lines = textwrap.wrap(made.layout.title.text or "", _TITLE_LETTERS, break_long_words=False)
    made.update_layout(title={"text": "<br>".join(lines), "font_size": 13})
    if len(lines) > 1:
        made.update_layout(
            margin_t=(made.layout.margin.t or 0) + 30,
            title={"yref": "container", "y": 1 - _ABOVE_TITLE_PIXELS / made.layout.height},
        )


def _stack_panels(made: go.Figure) -> None:
    """One below another, in reading order. Side by side, each one's numbers cover the last."""
    panels = [(x, made.layout[x.anchor.replace("y", "yaxis")]) for x in made.select_xaxes()]
    panels.sort(key=lambda panel: (-panel[1].domain[1], panel[0].domain[0]))
    panels = [(x, y) for x, y in panels if _titles_above(made, x.domain, y.domain)]  # not the empty
    titles = [_titles_above(made, x.domain, y.domain) for x, y in panels]
    if not panels:
        return
    bottom, top = panels[0][1].domain
    each = max((top - bottom) * (made.layout.height - _AROUND_PANELS_PIXELS), _LOWEST_PANEL_PIXELS)
    pixels = len(panels) * (each + _GAP_PIXELS) - _GAP_PIXELS
    for row, (x, y) in enumerate(panels):
        top = 1 - row * (each + _GAP_PIXELS) / pixels
        x.update(domain=(0, 1), showticklabels=True)
        y.update(domain=(max(top - each / pixels, 0), top), showticklabels=True)
        for title in titles[row]:
            title.update(x=0.5, y=top)
    made.update_layout(height=pixels + _AROUND_PANELS_PIXELS)


def _titles_above(
    made: go.Figure, across: tuple[float, float], up: tuple[float, float]
) -> list[go.layout.Annotation]:
    return [
        note
        for note in made.layout.annotations
        if note.yref == "paper" and math.isclose(note.y, up[1]) and across[0] <= note.x <= across[1]
    ]
