"""Store a network's routes or dated flights."""

import datetime as dt
import math
from collections.abc import Callable

import pandas as pd

from outbreakgraph.graph.frames import Changes, as_rows, differs, table
from outbreakgraph.graph.transactions import Writer
from outbreakgraph.system.progress import Advance

_KEY = ["origin", "destination", "key"]
_VALUES = ["airline", "aircraft", "seats", "passengers", "minutes"]
_TEXT = dict.fromkeys([*_KEY, "airline", "aircraft"], "str")
_BATCH_ROWS = 20_000


def update_legs(writer: Writer, network: str, legs: pd.DataFrame, advance: Advance) -> Changes:
    """A dated network is written a day at a time, so a day is never covered in part."""
    if "date" not in legs:
        return _update_day(writer, network, None, legs, advance)
    changes = Changes()
    for day, rows in sorted(legs.groupby("date").indices.items()):
        changes += _update_day(writer, network, pd.Timestamp(day).date(), legs.iloc[rows], advance)
    return changes


def update_seats(writer: Writer, seats_of: Callable[[str], float]) -> int:
    """Bring stored legs into line with newly loaded seats, and count those that changed."""
    seats = {
        aircraft: now
        for aircraft, stored in writer.run("write/stored_seats")
        if (now := seats_of(aircraft)) != stored and not math.isnan(now)
    }
    total = 0
    while seats and (count := writer.run("write/change_seats", seats=seats, most=250_000)[0][0]):
        writer.wrote(count)
        total += count
    return total


def _update_day(
    writer: Writer, network: str, day: dt.date | None, given: pd.DataFrame, advance: Advance
) -> Changes:
    name, where = "flights" if day else "routes", {"network": network, "date": day}
    answer = writer.run(f"write/stored_{name}", **where)
    stored = table(answer, " ".join([*_KEY, *_VALUES, "element"]), "seats passengers minutes")
    stored = stored.fillna({"airline": "", "aircraft": ""}).astype(_TEXT)
    given = given[_KEY + _VALUES].astype(_TEXT).drop_duplicates(_KEY, keep="last")
    given = given.sort_values(_KEY, ignore_index=True)
    before = given[_KEY].merge(stored, how="left", on=_KEY)
    is_new = before["element"].isna().to_numpy()
    is_changed = ~is_new & differs(given[_VALUES], before[_VALUES])
    for query, rows in [
        (f"write/add_{name}", given[is_new]),
        ("write/change_legs", given.assign(element=before["element"])[is_changed]),
    ]:
        for start in range(0, len(rows), _BATCH_ROWS):
            writer.run(query, rows=as_rows(rows.iloc[start : start + _BATCH_ROWS]), **where)
    added, changed = int(is_new.sum()), int(is_changed.sum())
    if added:
        writer.run("write/network_grew", added=added, **where)
    writer.wrote(added + changed)
    advance(len(given))
    return Changes(added, changed, len(given) - added - changed)
