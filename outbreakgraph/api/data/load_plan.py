"""Decide under which kind and name each table of a load is stored. Nothing is written here."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

from outbreakgraph.api.data import dataset_choice, outbreak_choice, overlay
from outbreakgraph.graph.transactions import View
from outbreakgraph.loaders import kept_flags
from outbreakgraph.loaders.layout import Options, Tidy
from outbreakgraph.loaders.subjects import diseases_of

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
    follows: Collection[str] = (),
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
        elif kind == "outbreak" and outbreak is None:
            for alike in _by_subject(group):
                name, naming_notes = outbreak_choice.choose_outbreak(view, alike, follows)
                plan[Target(kind, name)] += alike
                notes += naming_notes
            continue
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


def _by_subject(tables: list[Tidy]) -> list[list[Tidy]]:
    """Tables that are loaded together are one outbreak, unless their disease or --where differs.

    One of the user's own that names no disease goes with the others, if they all name the same.
    """
    diseases = [diseases_of(tidy) for tidy in tables]
    named = set(filter(None, diseases))
    if len(named) == 1 and not tables[0].is_published:
        diseases = [*named] * len(tables)
    groups = defaultdict(list)
    for tidy, about in zip(tables, diseases, strict=True):
        groups[about, kept_flags.selection(tidy.options or Options())].append(tidy)
    return list(groups.values())


def _by_kind_and_publisher(tables: list[Tidy]) -> dict[tuple[str, str], list[Tidy]]:
    """Look-up tables come first, and index cases after the outbreak that they may join."""
    datasets = [tidy for tidy in tables if tidy.kind in _STORED_AS]
    index_cases = [tidy for tidy in tables if tidy.kind == "index-cases"]
    look_ups = [tidy for tidy in tables if tidy.kind not in (*_STORED_AS, "index-cases")]
    groups = defaultdict(list)
    for tidy in look_ups + datasets + index_cases:
        groups[_STORED_AS.get(tidy.kind, tidy.kind), tidy.publisher].append(tidy)
    return groups
