"""IATA's monthly passenger load factors, with a column for each region."""

import numpy as np
import pandas as pd

from outbreakgraph.loaders import series
from outbreakgraph.loaders.layout import Layout, Options, Tidy, having
from outbreakgraph.loaders.reader.numbers import small_numbers
from outbreakgraph.loaders.reader.table import Table, column_key

_MARKETS = (
    "Global",
    "Africa",
    "Asia Pacific",
    "Europe",
    "Latin America",
    "Middle East",
    "North America",
)


def _read(table: Table, options: Options) -> Tidy:
    months = series.row_days(table, table.cells("date"), options, "dmy").astype("datetime64[M]")
    parts = []
    for market in _MARKETS:
        cells = table.cells(column_key(market))
        values = small_numbers(cells)
        values = np.where(values > 1, (values / 100).round(10), values)
        cells.refuse((values < 0) | (values > 1), "is not a share of seats filled.")
        ids = [f"{market} {month}" for month in months]
        parts.append(
            pd.DataFrame(
                {"id": ids, "market": market, "month": months.astype(str), "value": values}
            )
        )
    return Tidy("load-factors", pd.concat(parts).dropna())


LAYOUTS = [
    Layout(
        publisher="IATA",
        kinds=("load-factors",),
        matches=having("date", "global", "asiapacific", "europe"),
        read=_read,
    )
]
