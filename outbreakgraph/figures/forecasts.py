"""Forecasts of arrival and of cases, and their backtests."""

import math
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from outbreakgraph.figures import maps, style
from outbreakgraph.figures.style import text

_MAPPED = 60
_CURVES = 6
_CURVES_IN_A_ROW = 3
_BASELINES = ("passengers", "random", "no growth", "last week's growth")
_SCORES = {
    "precision_at_10": "Precision at 10 (more is better)",
    "auc": "AUC (more is better)",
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
    return made


def backtest(result: pd.DataFrame) -> go.Figure:
    """Each method's scores, with the baselines in grey; and the calibration, if there is one."""
    scores = [column for column in _SCORES if column in result]
    calibration = pd.DataFrame(result.attrs.get("calibration", {}))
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


def curves(result: pd.DataFrame, cases: pd.DataFrame, ids: list[str] | None = None) -> go.Figure:
    """Reports, forecast, interval and baselines for some places; by default, the six largest."""
    forecast = result.dropna(subset="total_cases")
    ids = ids or forecast["id"].unique()[:_CURVES].tolist()
    names = dict(zip(result["id"], result["name"], strict=True))
    titles = [names[id_] for id_ in ids] or [""]
    columns = min(len(titles), _CURVES_IN_A_ROW)
    height = 130 + 220 * math.ceil(len(titles) / columns)
    made = style.panels(result, height, titles, columns)
    for number, id_ in enumerate(ids):
        _add_curve(
            made,
            forecast=forecast[forecast["id"] == id_],
            reports=cases[(cases["id"] == id_) & (cases["total_cases"] > 0)],
            origin=origin_of(result),
            at=style.cell(number, columns),
            in_legend=number == 0,
        )
    return made


def _add_curve(
    made: go.Figure,
    *,
    forecast: pd.DataFrame,
    reports: pd.DataFrame,
    origin: pd.Timestamp,
    at: dict[str, Any],
    in_legend: bool,
) -> None:
    """One place's panel. Each forecast line starts from the total on the day of origin."""
    total_at_origin = forecast["no_growth"].head(1).tolist()
    days = [origin, *forecast["date"]] if total_at_origin else []

    def from_origin(column: str) -> list[float]:
        return [*total_at_origin, *forecast[column]]

    def add_line(name: str, x: Any, y: Any, **line: Any) -> None:
        made.add_scatter(
            x=x,
            y=y,
            name=name,
            mode="lines",
            line=line,
            legendgroup=name,
            showlegend=in_legend,
            **at,
        )

    reported = reports["total_cases"].astype(float)
    baseline = {"color": style.GREY, "width": 1}
    style.band(made, days, from_origin("low"), from_origin("high"), style.ORANGE, **at)
    add_line("Reported", reports["date"], reported, color=style.BLUE)
    add_line("Forecast, with 95% interval", days, from_origin("total_cases"), color=style.ORANGE)
    add_line("Last week's growth", days, from_origin("last_growth"), dash="dash", **baseline)
    add_line("No growth", days, from_origin("no_growth"), dash="dot", **baseline)
    made.update_yaxes(**style.axis_for(pd.concat([reported, forecast["high"]])), **at)
