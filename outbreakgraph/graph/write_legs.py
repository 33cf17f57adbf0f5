"""Store a network's dated flights, and keep the seats of all legs up to date."""

import datetime as dt
import math
from collections.abc import Callable, Mapping

import pandas as pd

from outbreakgraph.graph.frames import Changes, as_rows, differs, table
from outbreakgraph.graph.transactions import Writer
from outbreakgraph.system.progress import Advance

_KEY = ["origin", "destination", "key"]
_VALUES = ["airline", "aircraft", "seats", "passengers", "minutes"]
_TEXT = dict.fromkeys([*_KEY, "airline", "aircraft"], "str")
_BATCH_ROWS = 20_000


def update_flights(writer: Writer, network: str, legs: pd.DataFrame, advance: Advance) -> Changes:
    """A dated network is written a day at a time, so a day is never covered in part."""
    changes = Changes()
    for day, rows in sorted(legs.groupby("date").indices.items()):
        changes += _update_day(writer, network, pd.Timestamp(day).date(), legs.iloc[rows], advance)
    return changes


def update_seats(writer: Writer, seats_of: Callable[[str], float]) -> int:
    """Bring stored legs into line with newly loaded seats, and count those that changed."""
    new_seats = {}
    for aircraft, stored in writer.run("write/stored_seats"):
        seats = seats_of(aircraft)
        if seats != stored and not math.isnan(seats):
            new_seats[aircraft] = seats
    if not new_seats:
        return 0
    return writer.run_in_batches("write/change_seats", load=writer.load, seats=new_seats)


def _update_day(
    writer: Writer, network: str, day: dt.date, given: pd.DataFrame, advance: Advance
) -> Changes:
    where = {"network": network, "date": day}
    answer = writer.run("write/stored_flights", **where)
    columns = " ".join([*_KEY, *_VALUES, "element"])
    stored = table(answer, columns, numeric="seats passengers minutes")
    stored = stored.fillna({"airline": "", "aircraft": ""}).astype(_TEXT)
    given = given[_KEY + _VALUES].astype(_TEXT).drop_duplicates(_KEY, keep="last")
    given = given.sort_values(_KEY, ignore_index=True)
    before = given[_KEY].merge(stored, how="left", on=_KEY)
    is_new = before["element"].isna().to_numpy()
    is_changed = ~is_new & differs(given[_VALUES], before[_VALUES])
    new_legs = given[is_new]
    changed_legs = given.assign(element=before["element"])[is_changed]
    _write_in_batches(writer, "write/add_flights", new_legs, where)
    _write_in_batches(writer, "write/change_legs", changed_legs, where)
    added, changed = len(new_legs), len(changed_legs)
    if added:
        writer.run("write/network_grew", added=added, **where)
    writer.wrote(added + changed)
    advance(len(given))
    return Changes(added=added, changed=changed, unchanged=len(given) - added - changed)


def _write_in_batches(
    writer: Writer, query: str, legs: pd.DataFrame, where: Mapping[str, object]
) -> None:
    for start in range(0, len(legs), _BATCH_ROWS):
        rows = as_rows(legs.iloc[start : start + _BATCH_ROWS])
        writer.run(query, load=writer.load, rows=rows, **where)
