"""The latent pandemic space: fitting it, saving it and finding it again."""

import datetime as dt
import hashlib
import json
import re
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from filelock import FileLock

from outbreakgraph.analytics.networks.comovement import links
from outbreakgraph.analytics.networks.space import held_out, tallies
from outbreakgraph.analytics.networks.space.chain import Plan
from outbreakgraph.analytics.networks.space.kernel import Links
from outbreakgraph.analytics.networks.space.posterior import Networks
from outbreakgraph.api.networks.comovement import check_network_settings
from outbreakgraph.api.networks.space_checkpoints import run_chains
from outbreakgraph.api.networks.space_tables import Space, space_tables
from outbreakgraph.errors import InputError, NoAnswerError
from outbreakgraph.graph.connection import Graph
from outbreakgraph.graph.transactions import reading
from outbreakgraph.studies.arguments import Day, as_it_stood, check_choice, check_range, check_seed
from outbreakgraph.studies.panels import Panel, Places, read_panel
from outbreakgraph.studies.results import described
from outbreakgraph.system import fit_files
from outbreakgraph.system.phrases import quoted

_FULL = {"chains": 4, "warm_up": 1000, "draws": 600}
_FORMER_FULL = [(1800, 1000), (1600, 600)]  # warm-up and draws: a fit saved under these serves too
_QUICK = {"chains": 2, "warm_up": 250, "draws": 120}
_MOST_PAIR_DAYS = 30_000_000
_LISTED = [
    "id",
    "outbreak",
    "start",
    "end",
    "places",
    "radii",
    "chains",
    "draws",
    "saved",
    "data_sha256",
]


def space(
    graph: Graph,
    *,
    start: Day | None = None,
    end: Day | None = None,
    places: Places = None,
    by: str | None = None,
    step: str | None = None,
    window: int = 14,
    threshold: float = 0.5,
    radii: str = "equal",
    quick: bool = False,
    chains: int | None = None,
    draws: int | None = None,
    warm_up: int | None = None,
    date: Day | None = None,
    fit: str | None = None,
    seed: int = 0,
    scheduler: str | None = None,
    outbreak: str | None = None,
    as_of: Day | None = None,
) -> Space:
    """Place each country in a plane, day by day, where nearness explains co-movement (Chu et al. 2021).

    The fit is saved in the home folder under a hash of its networks and settings: the same call
    reopens it, or resumes it if it was interrupted, and `fit` reopens it by id. `date`, by default
    the last, chooses the day of `pairs`. Read the warnings in `parameters.attrs["notes"]`.
    """
    graph = as_it_stood(graph, as_of)
    if fit is not None:
        path = _folder(graph) / f"{fit}.npz"
        if not (re.fullmatch(r"[0-9a-f]+", fit) and path.exists()):
            raise InputError(f"There is no saved fit {quoted(fit)}. `space --list` shows them.")
        return space_tables(*fit_files.load(path), date)
    check_network_settings(window, threshold)
    check_choice("radii", radii, ("equal", "free"))
    check_seed(seed)
    usual = _QUICK if quick else _FULL
    plan = Plan(
        chains=usual["chains"] if chains is None else chains,
        warm_up=usual["warm_up"] if warm_up is None else warm_up,
        draws=usual["draws"] if draws is None else draws,
        free_radii=radii == "free",
        seed=seed,
    )
    check_range("chains", plan.chains, 1, 64)
    check_range("warm-up", plan.warm_up, 10, 10**6)
    check_range("draws", plan.draws, 16, 10**6)
    panel = reading(
        graph,
        lambda view: read_panel(
            view, outbreak, start, end, places=places, by=by, step=step, periods_before=window + 1
        ),
    )
    linked = _networks(panel, window, threshold)
    header = _header(panel, linked, plan, window=window, threshold=threshold)
    path = _folder(graph) / f"{header['id']}.npz"
    if not (quick or warm_up or draws):
        for its_warm_up, its_draws in _FORMER_FULL:
            its_plan = replace(plan, warm_up=its_warm_up, draws=its_draws)
            former = _header(panel, linked, its_plan, window=window, threshold=threshold)
            if path.with_stem(former["id"]).exists():
                path = path.with_stem(former["id"])
    path.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(path.with_suffix(".lock")):  # a second caller waits, and finds it done
        if not path.exists():
            _fit(path, header, linked, plan, scheduler)
    return space_tables(*fit_files.load(path), date)


def fits(graph: Graph) -> pd.DataFrame:
    """The saved fits of the latent space, newest first."""
    rows, notes = [], []
    for path in _folder(graph).glob("[!.]*.npz"):
        try:
            header, _ = fit_files.load(path, header_only=True)
        except InputError as error:
            notes.append(f"Warning: {error}")
            continue
        dates = header["dates"]
        rows.append({**header, "start": dates[0], "end": dates[-1], "places": len(header["ids"])})
    frame = pd.DataFrame(rows, columns=_LISTED).sort_values("saved", ascending=False)
    return described(frame, "Saved fits", notes)


def _folder(graph: Graph) -> Path:
    return graph.home / "fits"


def _networks(panel: Panel, window: int, threshold: float) -> Links:
    """Every place is in every day's network: an undefined correlation is no link."""
    days, places = len(panel.periods), len(panel.places)
    if places < 3 or days < 2:
        raise NoAnswerError("The latent space needs three places and two days at least.")
    if days * places * (places - 1) // 2 > _MOST_PAIR_DAYS:
        raise InputError(
            f"{places:,} places on {days:,} days are past the limit of {_MOST_PAIR_DAYS:,} pairs and "
            "days. Choose fewer with --places, --start and --end."
        )
    changes = links.changes(panel.values(periods_before=window + 1))
    linked = links.networks(changes, window, threshold)
    if not linked.any():
        raise NoAnswerError(
            "No two places moved together on these days, so there is no space to fit."
        )
    return linked


def _header(panel: Panel, linked: Links, plan: Plan, **settings: float) -> dict[str, Any]:
    """What is saved beside the arrays. The id hashes JSON, so the order of keys is part of it."""
    data = {
        "outbreak": panel.outbreak.name,
        "dates": panel.periods.strftime("%Y-%m-%d").tolist(),
        "ids": panel.places.index.tolist(),
    }
    digest = hashlib.sha256(json.dumps(data).encode() + linked.tobytes()).hexdigest()
    id_ = hashlib.sha256(json.dumps([digest, asdict(plan), settings]).encode()).hexdigest()[:12]
    return {
        "id": id_,
        "data_sha256": digest,
        **data,
        **asdict(plan),
        **settings,
        "radii": "free" if plan.free_radii else "equal",
        "names": panel.places["name"].tolist(),
        "regions": panel.places["region"].tolist(),
        "total_cases": np.nan_to_num(panel.values("total")[-1]).tolist(),
        "publishers": list(panel.outbreak["publishers"]),
        "notes": panel.notes,
    }


def _fit(
    path: Path, header: dict[str, Any], linked: Links, plan: Plan, scheduler: str | None
) -> None:
    checkpoint, check_checkpoint = path.with_suffix(".chains"), path.with_suffix(".check")
    arrays = _sampled(linked, plan, checkpoint, scheduler)
    check = _held_out_check(linked, plan, check_checkpoint, scheduler)
    saved = dt.datetime.now(dt.UTC).strftime("%Y-%m-%d %H:%M:%SZ")
    fit_files.save(path, header | {"check": check, "saved": saved}, arrays)
    checkpoint.unlink()
    check_checkpoint.unlink()


def _sampled(linked: Links, plan: Plan, checkpoint: Path, scheduler: str | None) -> dict[str, Any]:
    """The arrays of a fit: the fields of the pooled `Tallies`, each chain's trace, and the links."""
    chains = run_chains(Networks.of(linked), plan, checkpoint, scheduler, label="Sampling")
    return {
        **vars(tallies.pooled([chain.tallies for chain in chains])),
        "trace": np.stack([chain.trace for chain in chains]),
        "r_hats": tallies.r_hats([chain.tallies for chain in chains]),
        "links": tallies.by_pair(linked),
    }


def _held_out_check(
    linked: Links, plan: Plan, checkpoint: Path, scheduler: str | None
) -> list[list[Any]]:
    """A row for each predictor: its name, its AUC, and the number of pairs held out."""
    masked, hidden = held_out.hide(linked, plan.seed)
    chains = run_chains(
        Networks.of(masked),
        held_out.short_plan(plan),
        checkpoint,
        scheduler,
        label="Checking on held-out links",
    )
    aucs = held_out.aucs(linked, hidden, chains)
    return [[predictor, auc, int(hidden.sum())] for predictor, auc in aucs.items()]
