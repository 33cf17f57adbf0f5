"""A saved fit of the latent space, as tables."""

from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
import pandas as pd

from outbreakgraph.analytics.networks.space import diagnostics
from outbreakgraph.analytics.networks.space.diagnostics import FEWEST_EFFECTIVE_DRAWS, LARGEST_R_HAT
from outbreakgraph.studies.arguments import Day, period_of
from outbreakgraph.studies.results import described, long_table, on_days
from outbreakgraph.system.phrases import counted, listed

_PARAMETERS = ["beta", "tau", "sigma"]
_TRACED = [*_PARAMETERS, "mean_inverse_radius", "acceptance", "log_likelihood"]
_MOST_AFFECTED = 5
_WORLD = "World"


@dataclass(frozen=True)
class Space:
    """The tables of `space`. Distances and radii are in the paper's units: the radii sum to 1."""

    parameters: pd.DataFrame
    """parameter, mean, sd, r_hat and ess, for beta, tau and sigma."""
    positions: pd.DataFrame
    """By date and place: x and y, Procrustes-aligned, and sd, the draws' distance from that mean."""
    radii: pd.DataFrame
    """The places, ranked by radius."""
    pairs: pd.DataFrame
    """Every pair on one date: its distance, the probability of a link, and whether there was one."""
    distances: pd.DataFrame
    """By date: the distances among the five most affected places of each region, and of the world."""
    regions: pd.DataFrame
    """By date: the median distance between two regions' five most affected places."""
    check: pd.DataFrame
    """The AUC on held-out links, beside that of yesterday's network."""
    chains: pd.DataFrame
    """Each chain's own means, which differ if the chains found different modes."""


def space_tables(header: dict[str, Any], arrays: dict[str, np.ndarray], date: Day | None) -> Space:
    days = pd.DatetimeIndex(header["dates"]).as_unit("s")
    places = pd.DataFrame(
        {
            "name": header["names"],
            "region": header["regions"],
            "total_cases": header["total_cases"],
        },
        pd.Index(header["ids"], name="id"),
    ).astype({"total_cases": int})
    trace, period = arrays["trace"], period_of(days, date)
    shown = 3 + header["free_radii"]
    parameters = diagnostics.summary(trace[:, :, :shown], _TRACED[:shown])
    x, y = arrays["positions"].transpose(1, 0, 2)
    spread = _sd(np.hypot(x, y), arrays["squared_lengths"])
    radii = places.reset_index().assign(radius=arrays["radii"][0], sd=_sd(*arrays["radii"]))
    radii["rank"] = radii["radius"].round(12).rank(method="min", ascending=False).astype(int)
    radii = radii[["id", "name", "radius", "sd", "rank", "region", "total_cases"]]
    distance = _lookup(arrays["pairs"][0], len(places))
    leaders = _leaders(places)
    chains = pd.DataFrame(trace[:, :, : len(_TRACED)].mean(axis=1), columns=_TRACED)
    chains.insert(0, "chain", chains.index + 1)
    span = on_days(days)
    tables = {
        f"Latent space, {span}": parameters,
        f"Positions in the latent space, {span}": long_table(
            days, places[["name", "region"]], x=x, y=y, sd=spread
        ),
        "Places by radius": radii.sort_values(["rank", "total_cases"], ascending=[True, False]),
        f"Distances and link probabilities, {on_days(days[[period]])}": _pairs(
            places, arrays, period
        ),
        "Distances among the five most affected places": _within(days, places, leaders, distance),
        "Median distance between regions": _between(days, leaders, distance),
        "Held-out links": pd.DataFrame(header["check"], columns=["predictor", "auc", "pairs"]),
        "Each chain's means": chains,
    }
    notes = [*_convergence_notes(parameters, trace), *_method_notes(header), *header["notes"]]
    origin = pd.Series({"publishers": header["publishers"]})
    return Space(
        *(
            described(table, title, notes, origin, fit=header["id"])
            for title, table in tables.items()
        )
    )


def _sd(mean: np.ndarray, mean_square: np.ndarray) -> np.ndarray:
    variance = mean_square.astype(float) - mean.astype(float) ** 2
    return np.sqrt(np.where(variance > 1e-12 * mean_square, variance, 0))


def _lookup(by_pair: np.ndarray, size: int) -> Any:
    """A function from two places' positions to their column of `by_pair`."""
    column = np.zeros((size, size), int)
    column[np.triu_indices(size, 1)] = np.arange(by_pair.shape[1])
    return lambda a, b: by_pair[:, column[min(a, b), max(a, b)]].astype(float)


def _leaders(places: pd.DataFrame) -> dict[str, list[int]]:
    ranked = places.reset_index().sort_values("total_cases", ascending=False, kind="stable")
    groups = [(_WORLD, ranked), *ranked.groupby("region")]
    return {str(region): rows.index[:_MOST_AFFECTED].tolist() for region, rows in groups}


def _pairs(places: pd.DataFrame, arrays: dict[str, np.ndarray], period: int) -> pd.DataFrame:
    a, b = np.triu_indices(len(places), 1)
    distance, square, probability = arrays["pairs"][:, period].astype(float)
    columns = {"distance": distance, "sd": _sd(distance, square), "probability": probability}
    frame = pd.DataFrame({"source": places.index[a], "target": places.index[b], **columns})
    return frame.assign(linked=arrays["links"][period] == 1).sort_values("distance")


def _within(
    days: pd.DatetimeIndex, places: pd.DataFrame, leaders: dict[str, list[int]], distance: Any
) -> pd.DataFrame:
    ids = places.index
    return pd.concat(
        pd.DataFrame(
            {
                "date": days,
                "region": region,
                "source": ids[a],
                "target": ids[b],
                "distance": distance(a, b),
            }
        )
        for region, members in leaders.items()
        for a, b in combinations_with_replacement(members, 2)
        if a != b
    )


def _between(days: pd.DatetimeIndex, leaders: dict[str, list[int]], distance: Any) -> pd.DataFrame:
    parts = [pd.DataFrame({"date": days[:0], "region": "", "other_region": "", "distance": np.nan})]
    for one, other in combinations_with_replacement([r for r in leaders if r != _WORLD], 2):
        if pairs := [distance(a, b) for a in leaders[one] for b in leaders[other] if a != b]:
            parts.append(
                pd.DataFrame(
                    {
                        "date": days,
                        "region": one,
                        "other_region": other,
                        "distance": np.median(pairs, axis=0),
                    }
                )
            )
    return pd.concat(parts)


def _convergence_notes(parameters: pd.DataFrame, trace: np.ndarray) -> list[str]:
    notes = []
    unmixed = parameters[~(parameters["r_hat"] <= LARGEST_R_HAT)]
    scarce = parameters[~(parameters["ess"] >= FEWEST_EFFECTIVE_DRAWS)]
    if len(unmixed):
        names = listed(f"{row.parameter} (R-hat {row.r_hat:.2f})" for row in unmixed.itertuples())
        cause = (
            "Each is steady in itself, so they have settled in different modes; the table of "
            "chains shows how far apart."
            if diagnostics.settled_apart(trace[:, :, unmixed["r_hat"].fillna(np.inf).idxmax()])
            else "Take this as a rough look, and run longer with --warm-up and --draws."
        )
        notes.append(f"Warning: the chains have not converged: they disagree on {names}. {cause}")
    elif len(scarce):
        names = listed(f"{row.parameter} ({row.ess:.0f})" for row in scarce.itertuples())
        notes.append(f"Warning: there are few effective draws of {names}. Run longer with --draws.")
    sampled = trace[:, :, len(_TRACED) :]
    r_hats = diagnostics.summary(sampled, [""] * sampled.shape[2])["r_hat"]
    if poor := int((~(r_hats <= LARGEST_R_HAT)).sum()):
        notes.append(
            f"Warning: the chains disagree on {poor} of {len(r_hats)} sampled distances (R-hat up to "
            f"{r_hats.max():.2f}), so they hold somewhat different arrangements of the places. "
            "Positions and distances pool the chains, and their sd includes the disagreement."
        )
    return notes


def _method_notes(header: dict[str, Any]) -> list[str]:
    (_, model, pairs), (_, baseline, _) = header["check"]
    notes = [
        f"Fit {header['id']}: {counted(header['chains'], 'chain')} of {header['draws']:,} draws after "
        f"{header['warm_up']:,} of warm-up, with {header['radii']} radii and seed {header['seed']}. A link "
        f"is a correlation above {header['threshold']:g} over a window of {header['window']}. Beta is the "
        "effect of distance, tau the spread on the first day, and sigma the size of a step."
    ]
    if not np.isnan(model):
        notes.append(
            f"On {pairs:,} held-out pairs, the AUC is {model:.3f}, against {baseline:.3f} for yesterday's "
            "network. The space sees the days on both sides, so this checks the fit and is no forecast."
        )
    return notes
