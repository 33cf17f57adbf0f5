"""Forecasts of arrival and of cases, and their backtests."""

import math
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from outbreakgraph.figures import maps, style
from outbreakgraph.figures.style import text

_MAPPED, _FRAMED = 60, 10
_CURVES = 6
_CURVES_IN_A_ROW = 3
_BASELINES = ("passengers", "random", "flat", "no growth", "last week's growth")
_SCORES = {
    "precision_at_10": "Precision at 10 (more is better)",
    "auc": "AUC (more is better)",
    "relative_wis": "Relative WIS (less is better)",
    "relative_wis_log": "The same on logs",
    "mean_log_error": "Mean error (less is better)",
    "coverage": "Coverage of the 95% interval",
}


def arrivals_map(result: pd.DataFrame, cases: pd.DataFrame) -> go.Figure:
    """The countries reached, and the likeliest next, sized by their score."""
    made = maps.world(result)
    maps.add_cases(made, cases)
    top = result[result["score"] > 0].head(_MAPPED)
    about = [
        f"{text(row.name)}: rank {row.rank}, score {row.score:.3g}" for row in top.itertuples()
    ]
    size = 4 + 16 * (top["score"] / top["score"].max()) ** 0.5
    maps.add_points(
        made,
        top.set_index("id"),
        top["id"],
        name="Not yet reached, by score",
        about=about,
        size=size,
        color=style.ORANGE,
        line=maps.BUBBLE_EDGE,
    )
    most_affected = maps.country_centres().reindex(cases["id"].head(1))
    return maps.framed(made, pd.concat([top.head(_FRAMED), most_affected]))


def backtest(result: pd.DataFrame) -> go.Figure:
    """Each method's scores, with the baselines in grey; and the calibration, if there is one."""
    scores = [column for column in _SCORES if column in result]
    calibration = pd.DataFrame(result.attrs.get("calibration", {}))
    if "relative_wis" in scores:  # the others' scores are in the table
        scores.remove("mean_log_error")
        result = result[result["method"].isin(["default", "flat"])]
    titles = [_SCORES[column] for column in scores]
    if not calibration.empty:
        titles.append("Calibration of the default")
    made = style.panels(result, 400, titles, columns=len(titles), horizontal_spacing=0.05)
    labels = result["method"]
    if "weeks" in result:
        labels = labels + ", week " + result["weeks"].astype("str")
    colours = [style.GREY if method in _BASELINES else style.BLUE for method in result["method"]]
    for number, column in enumerate(scores):
        at = style.cell(number, len(titles))
        made.add_bar(
            x=result[column],
            y=labels,
            orientation="h",
            marker_color=colours,
            texttemplate="%{x:.2f}",
            name="",
            **at,
        )
        made.update_yaxes(autorange="reversed", showticklabels=number == 0, **at)
    if not calibration.empty:
        _add_calibration(made, calibration, style.cell(len(scores), len(titles)))
    return made.update_layout(showlegend=False)


def _add_calibration(made: go.Figure, calibration: pd.DataFrame, at: dict[str, Any]) -> None:
    """How often each forecast chance came true, beside the diagonal of a perfect forecast."""
    made.add_scatter(
        x=[0, 1],
        y=[0, 1],
        mode="lines",
        line={"color": style.GREY, "dash": "dot"},
        hoverinfo="skip",
        **at,
    )
    made.add_scatter(
        x=calibration["probability"],
        y=calibration["happened"],
        customdata=calibration["forecasts"],
        line_color=style.BLUE,
        hovertemplate="Forecast %{x:.0%}, came true %{y:.0%}, of %{customdata:,}<extra></extra>",
        **at,
    )
    made.update_xaxes(title="forecast", tickformat=".0%", **at)
    made.update_yaxes(title="came true", tickformat=".0%", side="right", **at)


def origin_of(result: pd.DataFrame) -> pd.Timestamp:
    """The day on which a forecast of cases was made: a week before its first row."""
    return result["date"].min() - pd.Timedelta(days=7)


def curves(result: pd.DataFrame, ids: list[str] | None = None) -> go.Figure:
    """Weekly new cases, and the forecast as a fan, for some places; by default, the first six."""
    quartiles = result.attrs["quartiles"]
    lower, upper = np.array(quartiles, float)[result.index].T if quartiles else (np.nan, np.nan)
    forecast = result.assign(lower=lower, upper=upper).dropna(subset="new_cases")
    ids = ids or forecast["id"].unique()[:_CURVES].tolist()
    names = dict(zip(result["id"], result["name"], strict=True))
    titles = [names[id_] for id_ in ids] or [""]
    columns = min(len(titles), _CURVES_IN_A_ROW)
    height = 130 + 220 * math.ceil(len(titles) / columns)
    made = style.panels(result, height, titles, columns)
    for number, id_ in enumerate(ids):
        recent = np.array(result.attrs["recent"][id_], float)
        weeks = pd.date_range(end=origin_of(result), periods=len(recent), freq="7D")
        reported = pd.Series(recent, weeks)
        _add_curve(
            made,
            forecast[forecast["id"] == id_],
            reported,
            style.cell(number, columns),
            number == 0,
        )
    return made


def _add_curve(
    made: go.Figure,
    forecast: pd.DataFrame,
    reported: pd.Series,
    at: dict[str, Any],
    in_legend: bool,
) -> None:
    """One place's panel. The fan opens from the last week that is known."""
    start = reported.dropna().tail(1)
    days = [*start.index, *forecast["date"]]

    def from_start(column: str) -> list[float]:
        return [*start, *forecast[column]]

    def add_line(name: str, x: Any, y: Any, mode: str, **line: Any) -> None:
        made.add_scatter(
            x=x, y=y, name=name, mode=mode, line=line, legendgroup=name, showlegend=in_legend, **at
        )

    style.band(made, days, from_start("new_low"), from_start("new_high"), style.ORANGE, 0.16, **at)
    has_quartiles = forecast["upper"].notna().any()
    if has_quartiles:
        style.band(made, days, from_start("lower"), from_start("upper"), style.ORANGE, 0.3, **at)
    add_line("New cases a week", reported.index, reported, "lines+markers", color=style.BLUE)
    fan = "50% and 95% intervals" if has_quartiles else "95% interval"
    add_line(f"Forecast, with {fan}", days, from_start("new_cases"), "lines", color=style.ORANGE)
    add_line(
        "Last week repeated",
        days,
        [*start] * len(days),
        "lines",
        color=style.GREY,
        width=1,
        dash="dot",
    )
    made.update_yaxes(rangemode="tozero", **at)
    made.update_xaxes(tickformat="%-d %b", **at)
