"""Whether chains have converged, judged on quantities that turning the space does not change."""

import numpy as np
import pandas as pd
from arviz_stats.base import array_stats

from outbreakgraph.analytics.networks.space.chain import TRACED
from outbreakgraph.analytics.networks.space.kernel import Doubles

LARGEST_R_HAT = 1.05
LARGEST_R_HAT_OF_DISTANCES = 1.1
FEWEST_EFFECTIVE_DRAWS = 200


def summary(draws: Doubles, names: list[str]) -> pd.DataFrame:
    """`draws` is chains by draws by quantities. R-hat is split and rank-normalised; ESS is bulk."""
    if len(draws) == 1:
        draws = _halves(draws[0])
    rows = []
    for quantity, name in enumerate(names):
        values = draws[:, :, quantity]
        rows.append(
            {
                "parameter": name,
                "mean": values.mean(),
                "sd": values.std(ddof=1),
                "r_hat": float(array_stats.rhat(values)),
                "ess": float(array_stats.ess(values)),
            }
        )
    return pd.DataFrame(rows)


def of_parameters(trace: Doubles, free_radii: bool) -> pd.DataFrame:
    """The `summary` of β, τ and σ, and of the mean of 1/r if it is free to vary."""
    names = ["beta", "tau", "sigma"]
    if free_radii:
        names.append("mean_inverse_radius")
    return summary(trace[:, :, : len(names)], names)


def r_hats_of_distances(trace: Doubles) -> pd.Series:
    """For each of the distances that every chain traces."""
    distances = trace[:, :, len(TRACED) :]
    names = [f"distance {number}" for number in range(distances.shape[2])]
    return summary(distances, names)["r_hat"]


def chain_means(trace: Doubles) -> pd.DataFrame:
    """Each chain's own means, which differ if the chains found different modes."""
    table = pd.DataFrame(trace[:, :, : len(TRACED)].mean(axis=1), columns=TRACED)
    table.insert(0, "chain", table.index + 1)
    return table


def settled_apart(draws: Doubles) -> bool:
    """Whether each chain is steady in itself, for a quantity on which they disagree."""
    own_r_hats = [float(array_stats.rhat(_halves(chain))) for chain in draws]
    return len(draws) > 1 and bool(np.median(own_r_hats) <= LARGEST_R_HAT)


def _halves(chain: Doubles) -> Doubles:
    """One chain's halves stand in for two, which is what splitting would make of it."""
    odd_draw = len(chain) % 2
    return np.stack(np.split(chain[odd_draw:], 2))
