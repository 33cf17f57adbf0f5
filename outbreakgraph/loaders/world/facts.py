"""The two tables of facts beside this file: about airlines and airports, and about airspace."""

import tomllib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

_FILES = [Path(__file__).with_name(name) for name in ("facts.toml", "airspace.toml")]


@cache
def facts() -> dict[str, Any]:
    merged: dict[str, Any] = {}
    for path in _FILES:
        merged |= tomllib.loads(path.read_text("utf-8"))
    return merged


def operators(key: str) -> set[str]:
    """One of the lists of callsign prefixes."""
    return set(facts()[key].split())


def moves_by(day: pd.Timestamp) -> dict[str, str]:
    """Each airport that had lost its flights by that day, with the one that took them."""
    return {old: move["to"] for old, move in facts()["moved"].items() if move["on"] <= day.date()}


def restrictions() -> pd.DataFrame:
    """Between and other (sets of names; an empty one is everywhere), first, last and open."""
    rows = [
        {
            "between": set(_names(row["between"])),
            "other": set(_names(row.get("and", ""))),
            "first": pd.Timestamp(row["first"]),
            "last": pd.Timestamp(row.get("last", "2200-01-01")),
            "open": row.get("open", 0.0),
        }
        for row in facts()["restrictions"]
    ]
    return pd.DataFrame(rows)


def _names(text: str) -> Iterator[str]:
    for name in text.split():
        yield from facts()["groups"].get(name, name).split()
