"""Decide under which kind and name each table of a load is stored. Nothing is written here."""

from collections import defaultdict
from typing import NamedTuple

from outbreakgraph.api.data import dataset_choice, overlay
from outbreakgraph.graph.transactions import View
from outbreakgraph.loaders.layout import Tidy

# Every other kind of table is stored under its own kind.
_STORED_AS = {"cases": "outbreak", "routes": "network", "flights": "network"}


class Target(NamedTuple):
    """Where tables are stored. Look-up tables have an empty name."""

    kind: str
    name: str


Plan = dict[Target, list[Tidy]]


def plan_load(
    view: View,
    tables: list[Tidy],
    *,
    outbreak: str | None,
    network: str | None,
    over: str | None = None,
) -> tuple[Plan, list[str]]:
    """The tables of each target, in the order of writing, and notes on the names chosen."""
    if over is not None:
        overlay.check_base(view, over, tables, network)
    given_names = {"outbreak": outbreak, "network": network}
    plan: Plan = defaultdict(list)
    notes = []
    for (kind, _), group in _by_kind_and_publisher(tables).items():
        if kind == "network" and over is not None and network is None:
            name, naming_notes = dataset_choice.name_of_overlay(view, group[0], over)
            notes += naming_notes
        elif kind in ("outbreak", "network"):
            name, naming_notes = dataset_choice.choose_name(view, kind, group, given_names[kind])
            notes += naming_notes
        elif kind == "index-cases":
            beside = [target.name for target in plan if target.kind == "outbreak"]
            name = dataset_choice.outbreak_of_index_cases(view, group, outbreak, beside)
        else:
            name = ""
        plan[Target(kind, name)] += group
    for target, group in plan.items():
        if target.kind == "outbreak":
            dataset_choice.check_reports(view, target.name, group)
        elif target.kind == "network":
            dataset_choice.check_legs(view, target.name, group)
    return plan, notes


def _by_kind_and_publisher(tables: list[Tidy]) -> dict[tuple[str, str], list[Tidy]]:
    """Look-up tables come first, and index cases after the outbreak that they may join."""
    datasets = [tidy for tidy in tables if tidy.kind in _STORED_AS]
    index_cases = [tidy for tidy in tables if tidy.kind == "index-cases"]
    look_ups = [tidy for tidy in tables if tidy.kind not in (*_STORED_AS, "index-cases")]
    groups = defaultdict(list)
    for tidy in look_ups + datasets + index_cases:
        groups[_STORED_AS.get(tidy.kind, tidy.kind), tidy.publisher].append(tidy)
    return groups
