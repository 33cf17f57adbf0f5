"""Run the chains of the latent space in rounds, with progress and a checkpoint after each."""

import time
from dataclasses import is_dataclass
from pathlib import Path
from typing import Any

import numpy as np

from outbreakgraph.analytics.networks.space import chain as chains
from outbreakgraph.analytics.networks.space.chain import Chain, Plan
from outbreakgraph.analytics.networks.space.curvature import Curvature
from outbreakgraph.analytics.networks.space.posterior import Networks, Point
from outbreakgraph.analytics.networks.space.tallies import Tallies
from outbreakgraph.system import fit_files, progress
from outbreakgraph.system.parallel import cores, run_parts

_SAMPLER = 2  # raise it whenever a chain in progress could no longer be taken up
_ROUND_SECONDS = 15
_FIRST_ROUND = 10
_THREADED_PAIRS = 200_000  # below this many pairs and days, handing work to a thread costs more
_SIDE_BY_SIDE_PAIRS = 50_000  # and below this, so does running the chains at the same time


def run_chains(
    networks: Networks, plan: Plan, checkpoint: Path, scheduler: str | None, label: str
) -> list[Chain]:
    """Take up the checkpoint if there is one. It is left in place, for the caller to delete."""
    state: list[Any] = _restored(checkpoint, plan) or [None] * plan.chains
    done = state[0].done if state[0] else 0
    if done:
        progress.say(f"Taking up an interrupted fit, {done / plan.length:.0%} done.")
    size = networks.days * networks.places**2 / 2
    threads = max(cores() // plan.chains, 1) if size > _THREADED_PAIRS and not scheduler else 1
    length = _FIRST_ROUND
    with progress.task(label, plan.length - done) as advance:
        while done < plan.length:
            started, until = time.monotonic(), min(done + length, plan.length)
            parts = [
                (networks, plan, number, chain, until, threads)
                for number, chain in enumerate(state)
            ]
            if scheduler or size > _SIDE_BY_SIDE_PAIRS:
                state = run_parts(chains.advance, parts, scheduler)
            else:
                state = [chains.advance(*part) for part in parts]
            _save(checkpoint, state)
            advance(until - done)
            pace = (until - done) / (time.monotonic() - started)
            done, length = until, max(min(round(pace * _ROUND_SECONDS), 20 * length), _FIRST_ROUND)
    return state


def _save(checkpoint: Path, state: list[Chain]) -> None:
    arrays: dict[str, Any] = {}
    for chain in state:
        arrays |= _flattened(str(chain.number), chain)
    fit_files.save(checkpoint, {"sampler": _SAMPLER}, arrays)


def _flattened(prefix: str, part: object) -> dict[str, Any]:
    if not is_dataclass(part):
        return {prefix: part}
    nested = [_flattened(f"{prefix}.{name}", value) for name, value in vars(part).items()]
    return {name: value for fields in nested for name, value in fields.items()}


def _restored(checkpoint: Path, plan: Plan) -> list[Chain]:
    if not checkpoint.exists():
        return []
    header, arrays = fit_files.load(checkpoint)
    if header.get("sampler") != _SAMPLER:
        progress.say("The interrupted fit was begun by another version, so it starts again.")
        return []

    def under(prefix: str) -> dict[str, Any]:
        found = {
            key.removeprefix(prefix): value
            for key, value in arrays.items()
            if key.startswith(prefix)
        }
        return {
            name: v.item() if np.ndim(v) == 0 else v for name, v in found.items() if "." not in name
        }

    return [
        Chain(
            **under(f"{n}."),
            point=Point(**under(f"{n}.point.")),
            curvature=Curvature(**under(f"{n}.curvature.")),
            tallies=Tallies(**under(f"{n}.tallies.")),
        )
        for n in range(plan.chains)
    ]
