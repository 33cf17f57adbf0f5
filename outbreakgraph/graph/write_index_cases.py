"""Store an outbreak's index cases."""

import pandas as pd

from outbreakgraph.graph import reads
from outbreakgraph.graph.frames import Changes, as_rows
from outbreakgraph.graph.transactions import Writer

_KEY = ["source", "target", "date", "nationality"]


def update_index_cases(writer: Writer, outbreak: str, edges: pd.DataFrame) -> Changes:
    given = (
        edges.drop_duplicates(_KEY, keep="last")
        .astype({"date": "datetime64[s]"})
        .reset_index(drop=True)
    )
    stored = reads.index_cases(writer, outbreak).fillna({"nationality": ""})
    before = given[_KEY].merge(stored, how="left", on=_KEY)["cases"]
    different = before != given["cases"]
    rows = given[different].assign(date=given["date"].dt.strftime("%Y-%m-%d"))
    writer.run("write/index_cases", outbreak=outbreak, rows=as_rows(rows))
    added = int(before.isna().sum())
    return Changes(added=added, changed=len(rows) - added, unchanged=len(given) - len(rows))
