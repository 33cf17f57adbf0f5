"""Whether chains have converged, judged on quantities that turning the space does not change."""

import numpy as np
import pandas as pd
from arviz_stats.base import array_stats

from outbreakgraph.analytics.networks.space.kernel import Doubles

LARGEST_R_HAT = 1.05
FEWEST_EFFECTIVE_DRAWS = 200


def summary(draws: Doubles, names: list[str]) -> pd.DataFrame:
    """`draws` is chains by draws by quantities. R-hat is split and rank-normalised; ESS is bulk."""
    # One chain's halves stand in for two, which is what splitting would make of it.
    split = (
        draws
        if len(draws) > 1
        else np.concatenate(np.split(draws[:, draws.shape[1] % 2 :], 2, axis=1))
    )
    rows = [
        (
            name,
            values.mean(),
            values.std(ddof=1),
            float(array_stats.rhat(values)),
            float(array_stats.ess(values)),
        )
        for name, values in zip(names, split.transpose(2, 0, 1), strict=True)
    ]
    return pd.DataFrame(rows, columns=["parameter", "mean", "sd", "r_hat", "ess"])


def settled_apart(draws: Doubles) -> bool:
    """Whether each chain is steady in itself, for a quantity on which they disagree."""
    alone = [summary(chain[None, :, None], [""])["r_hat"][0] for chain in draws]
    return len(draws) > 1 and bool(np.median(alone) <= LARGEST_R_HAT)
