"""The rankings and time series that every topic draws."""

import pandas as pd
import plotly.graph_objects as go

from outbreakgraph.figures import style
from outbreakgraph.figures.style import text

_LONGEST_NAME = 29


def ranking_or_over_time(result: pd.DataFrame, value: str, unit: str) -> go.Figure:
    """Lines for a result of several days, and bars for a result of one."""
    if "date" in result:
        return over_time(result, value, unit)
    return ranking(result, value, unit)


def ranking(
    result: pd.DataFrame, value: str = "risk", unit: str = style.RISK_UNIT, most: int = 12
) -> go.Figure:
    """Bars for the highest rows; under a scenario, beside the baseline's."""
    is_compared = "baseline" in result
    if is_compared:
        bars = [("baseline", "Before", style.GREY), (value, "After", style.ORANGE)]
        row_height = 34
    else:
        bars = [(value, "", style.ORANGE)]
        row_height = 26
    size = result[[column for column, _, _ in bars]].astype(float).max(axis=1)
    top = result.loc[size[size > 0].nlargest(most).index]
    made = style.figure(result, height=130 + max(len(top), 3) * row_height)
    for column, name, colour in bars:
        made.add_bar(
            x=top[column],
            y=list(range(len(top))),
            name=name,
            orientation="h",
            marker_color=colour,
            hovertext=top["name"].map(text),
            hovertemplate="%{hovertext}: %{x:,.3~g}<extra></extra>",
            texttemplate="%{x:,.3~r}",
            textposition="outside",
            cliponaxis=False,
        )
    names = [text(_shortened(name)) for name in top["name"]]
    made.update_yaxes(
        tickvals=list(range(len(top))), ticktext=names, autorange="reversed", automargin=True
    )
    made.update_xaxes(
        title=unit, range=[0, 1.18 * size.max() if len(top) else 1], exponentformat="none"
    )
    return made.update_layout(showlegend=is_compared)


def over_time(result: pd.DataFrame, value: str = "risk", unit: str = style.RISK_UNIT) -> go.Figure:
    """A line for each of the rows that reach highest."""
    peaks = result.groupby("id")[value].max().astype(float).nlargest(len(style.SERIES))
    made = style.figure(result, 420)
    for id_, colour in zip(peaks.index, style.SERIES, strict=False):
        rows = result[result["id"] == id_]
        name = text(rows["name"].iloc[0])
        made.add_scatter(
            x=rows["date"], y=rows[value], name=name, line_color=colour, legendgroup=name
        )
        if "baseline" in rows:
            line = {"color": colour, "dash": "dot", "width": 1}
            made.add_scatter(
                x=rows["date"],
                y=rows["baseline"],
                name=f"{name}, before",
                line=line,
                legendgroup=name,
            )
    shown = result.loc[result["id"].isin(peaks.index), value].astype(float)
    return made.update_yaxes(title=unit, **style.axis_for(shown)).update_layout(showlegend=True)


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"
