"""A saved fit of the latent space, as tables."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from outbreakgraph.analytics.networks.space import diagnostics, summaries
from outbreakgraph.analytics.networks.space.diagnostics import (
    FEWEST_EFFECTIVE_DRAWS,
    LARGEST_R_HAT,
    LARGEST_R_HAT_OF_DISTANCES,
)
from outbreakgraph.studies.arguments import Day, period_of
from outbreakgraph.studies.results import described, long_table, on_days
from outbreakgraph.system.phrases import counted, listed


@dataclass(frozen=True)
class Space:
    """The tables of `space`. Distances and radii are in the paper's units: the radii sum to 1."""

    parameters: pd.DataFrame
    """parameter, mean, sd, r_hat and ess, for beta, tau and sigma."""
    positions: pd.DataFrame
    """By date and place: x and y, Procrustes-aligned, and sd, the draws' distance from that mean.
    `unsettled` is true where the chains disagree on most of the place's distances."""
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
    period = period_of(days, date)
    trace, pairs = arrays["trace"], arrays["pairs"]
    parameters = diagnostics.of_parameters(trace, header["free_radii"])
    x, y = arrays["positions"][:, 0], arrays["positions"][:, 1]
    spread = summaries.sd(np.hypot(x, y), arrays["squared_lengths"])
    # Older fits do not have these.
    is_unsettled = arrays.get("r_hats", np.full(x.shape, np.nan)) > LARGEST_R_HAT_OF_DISTANCES
    positions = long_table(
        days, places[["name", "region"]], x=x, y=y, sd=spread, unsettled=is_unsettled
    )
    of_day = summaries.pairs_on(period, places.index, pairs, arrays["links"])
    unsettled_then = places.index[is_unsettled[period]]
    of_day["unsettled"] = of_day["source"].isin(unsettled_then) | of_day["target"].isin(
        unsettled_then
    )
    check = pd.DataFrame(header["check"], columns=["predictor", "auc", "pairs"])
    notes = [*_convergence_notes(parameters, trace), *_method_notes(header), *header["notes"]]
    outbreak = pd.Series({"publishers": header["publishers"]})

    def titled(title: str, table: pd.DataFrame) -> pd.DataFrame:
        return described(table, title, notes, outbreak, fit=header["id"])

    span, day = on_days(days), on_days(days[[period]])
    return Space(
        parameters=titled(f"Latent space, {span}", parameters),
        positions=titled(f"Positions in the latent space, {span}", positions),
        radii=titled("Places by radius", summaries.ranked_radii(places, arrays["radii"])),
        pairs=titled(
            f"Distances and link probabilities, {day}",
            of_day,
        ),
        distances=titled(
            "Distances among the five most affected places",
            summaries.distances_within_regions(days, places, pairs),
        ),
        regions=titled(
            "Median distance between regions",
            summaries.distances_between_regions(days, places, pairs),
        ),
        check=titled("Held-out links", check),
        chains=titled("Each chain's means", diagnostics.chain_means(trace)),
    )


def _convergence_notes(parameters: pd.DataFrame, trace: np.ndarray) -> list[str]:
    notes = []
    # Written with "not", so that a diagnostic that is undefined fails too.
    unmixed = parameters[~(parameters["r_hat"] <= LARGEST_R_HAT)]
    scarce = parameters[~(parameters["ess"] >= FEWEST_EFFECTIVE_DRAWS)]
    if len(unmixed):
        names = listed(f"{row.parameter} (R-hat {row.r_hat:.2f})" for row in unmixed.itertuples())
        worst = unmixed["r_hat"].fillna(np.inf).idxmax()
        if diagnostics.settled_apart(trace[:, :, worst]):
            cause = (
                "Each is steady in itself, so they have settled in different modes; the table of "
                "chains shows how far apart."
            )
        else:
            cause = "Take this as a rough look: a longer fit may settle. --warm-up and --draws lengthen it."
        notes.append(f"Warning: the chains have not converged: they disagree on {names}. {cause}")
    elif len(scarce):
        names = listed(f"{row.parameter} ({row.ess:.0f})" for row in scarce.itertuples())
        notes.append(f"Warning: there are few effective draws of {names}. --draws adds more.")
    r_hats = diagnostics.r_hats_of_distances(trace)
    poor = int((~(r_hats <= LARGEST_R_HAT_OF_DISTANCES)).sum())
    if poor:
        notes.append(
            f"Warning: the chains disagree on {poor} of {len(r_hats)} sampled distances (R-hat up to "
            f"{r_hats.max():.2f}), so they hold somewhat different arrangements of the places. "
            "Positions and distances pool the chains, and their sd includes the disagreement."
        )
    return notes


def _method_notes(header: dict[str, Any]) -> list[str]:
    _, auc, pairs = header["check"][0]
    _, baseline_auc, _ = header["check"][1]
    notes = [
        f"Fit {header['id']}: {counted(header['chains'], 'chain')} of {header['draws']:,} draws after "
        f"{header['warm_up']:,} of warm-up, with {header['radii']} radii and seed {header['seed']}. A link "
        f"is a correlation above {header['threshold']:g} over a window of {header['window']}. Beta is the "
        "effect of distance, tau the spread on the first day, and sigma the size of a step."
    ]
    if not np.isnan(auc):
        notes.append(
            f"On {pairs:,} held-out pairs, the AUC is {auc:.3f}, against {baseline_auc:.3f} for yesterday's "
            "network. The space sees the days on both sides, so this checks the fit and is no forecast."
        )
    return notes
