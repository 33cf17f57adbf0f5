"""Run the chains of the latent space in rounds, with progress and a checkpoint after each."""

from dataclasses import is_dataclass
from pathlib import Path
from typing import Any

import numpy as np

from outbreakgraph.analytics.networks.space import rounds
from outbreakgraph.analytics.networks.space.chain import Chain, Plan
from outbreakgraph.analytics.networks.space.curvature import Curvature
from outbreakgraph.analytics.networks.space.posterior import Networks, Point
from outbreakgraph.analytics.networks.space.tallies import Tallies
from outbreakgraph.system import fit_files, progress

_SAMPLER = 4  # raise it whenever a chain in progress could no longer be taken up


def run_chains(
    networks: Networks, plan: Plan, checkpoint: Path, scheduler: str | None, label: str
) -> list[Chain]:
    """Take up the checkpoint if there is one. It is left in place, for the caller to delete."""
    chains = _restored(checkpoint, plan)
    done = rounds.iterations_done(chains)
    if done:
        progress.say(f"Taking up an interrupted fit, {done / plan.length:.0%} done.")
    each_round = rounds.in_rounds(networks, plan, chains, scheduler)
    with progress.task(label, plan.length - done) as advance:
        for chains in each_round:
            _save(checkpoint, chains)
            advance(rounds.iterations_done(chains) - done)
            done = rounds.iterations_done(chains)
    return chains


def _save(checkpoint: Path, chains: list[Chain]) -> None:
    arrays: dict[str, Any] = {}
    for chain in chains:
        arrays |= _flattened(str(chain.number), chain)
    fit_files.save(checkpoint, {"sampler": _SAMPLER}, arrays)


def _flattened(name: str, value: object) -> dict[str, Any]:
    """Nested dataclasses, as values under dotted names such as "0.point.logs"."""
    if not is_dataclass(value):
        return {name: value}
    flat: dict[str, Any] = {}
    for field, part in vars(value).items():
        flat |= _flattened(f"{name}.{field}", part)
    return flat


def _restored(checkpoint: Path, plan: Plan) -> list[Chain]:
    if not checkpoint.exists():
        return []
    header, arrays = fit_files.load(checkpoint)
    if header.get("sampler") != _SAMPLER:
        progress.say("The interrupted fit was begun by another version, so it starts again.")
        return []
    return [
        Chain(
            **_fields(arrays, f"{number}"),
            point=Point(**_fields(arrays, f"{number}.point")),
            curvature=Curvature(**_fields(arrays, f"{number}.curvature")),
            tallies=Tallies(**_fields(arrays, f"{number}.tallies")),
        )
        for number in range(plan.chains)
    ]


def _fields(arrays: dict[str, np.ndarray], owner: str) -> dict[str, Any]:
    """The values saved directly under the dotted name `owner`, with numbers as numbers again."""
    fields = {}
    for name, value in arrays.items():
        saved_under, _, field = name.rpartition(".")
        if saved_under == owner:
            fields[field] = value.item() if value.ndim == 0 else value
    return fields
