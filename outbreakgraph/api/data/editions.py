"""The days on which a load's reports were published, and what to say before and after storing them."""

import datetime as dt
from collections import defaultdict
from dataclasses import replace

import pandas as pd

from outbreakgraph.api.data.load_plan import Plan
from outbreakgraph.errors import InputError
from outbreakgraph.graph import reads
from outbreakgraph.graph.history import past, surprises
from outbreakgraph.graph.transactions import View
from outbreakgraph.loaders.layout import Options, Tidy
from outbreakgraph.loaders.series import joined_reports
from outbreakgraph.system.phrases import amount, counted


def editions_of(view: View, outbreak: str, tables: list[Tidy]) -> dict[dt.date, pd.DataFrame]:
    """The reports by their day of publication: their column's, or --as-of, or else today."""
    today = max([dt.date.today(), *past.editions(view, outbreak).date])
    by_day = defaultdict(list)
    for tidy in tables:
        stated = (tidy.options or Options()).as_of
        for day, frame in (tidy.editions or {stated or today: tidy.frame}).items():
            _check_day(view, outbreak, tidy, day)
            by_day[day].append(replace(tidy, frame=frame))
    return {day: joined_reports(by_day[day]) for day in sorted(by_day)}


def edition_notes(view: View, outbreak: str, days: list[dt.date]) -> list[str]:
    """Of the editions that are about to be stored."""
    notes = []
    if len(days) > 1:
        notes.append(f"{outbreak} gained {len(days):,} editions, from {days[0]} to {days[-1]}.")
    stored = past.editions(view, outbreak)
    if len(stored) and stored[-1].date() > days[-1]:
        notes.append(
            f"Warning: {outbreak} has a later edition, of {stored[-1].date()}. Where that gives a "
            f"figure it stays current, and those of {days[-1]} are only kept for --as-of."
        )
    return notes


def large_changes(view: View, plan: Plan) -> list[str]:
    """A sentence for each dataset of which the load would change a large part by a large amount."""
    sentences = []
    stored = {"outbreak": reads.outbreaks(view).index, "network": reads.networks(view).index}
    for (kind, name), tables in plan.items():
        if name not in stored.get(kind, ()):
            continue
        surprise = None
        if kind == "outbreak" and _replaces_current(view, name, tables):
            surprise = surprises.in_reports(view, name, joined_reports(tables))
        elif kind == "network" and not any(tidy.is_whole for tidy in tables):
            surprise = surprises.in_legs(view, name, pd.concat(tidy.frame for tidy in tables))
        if surprise:
            rows = counted(surprise.of, "report" if kind == "outbreak" else "row")
            sentences.append(
                f"This load changes about {surprise.rows:,} of the {rows} of {name} by a large "
                f"amount, such as {surprise.what}: from {amount(surprise.before)} to "
                f"{amount(surprise.after)}."
            )
    return sentences


def _replaces_current(view: View, outbreak: str, tables: list[Tidy]) -> bool:
    stored = past.editions(view, outbreak)
    stated = [max(tidy.editions, default=(tidy.options or Options()).as_of) for tidy in tables]
    return stored.empty or any(day is None or day >= stored[-1].date() for day in stated)


def _check_day(view: View, outbreak: str, tidy: Tidy, day: dt.date) -> None:
    if day > dt.date.today() + dt.timedelta(days=1):  # somewhere it is tomorrow already
        raise InputError(f"{tidy.source}: it cannot be as of {day}, which is still to come.")
    known = past.vintages(view)
    has_lost_some = (known["dropped"] & (known["outbreak"] == outbreak)).any()
    if has_lost_some and day < (first := past.editions(view, outbreak)[0].date()):
        raise InputError(
            f"{tidy.source}: it is as of {day}, but the history of {outbreak} before {first} was dropped."
        )
