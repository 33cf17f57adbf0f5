"""The reported cases."""

import pandas as pd
import plotly.graph_objects as go

from outbreakgraph.figures import charts


def reported_cases(result: pd.DataFrame) -> go.Figure:
    return charts.ranking_or_over_time(result, "total_cases", "total reported cases")
