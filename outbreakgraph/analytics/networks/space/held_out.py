"""A check of the model: a short fit of its own that never sees a tenth of each day's pairs."""

import numpy as np
from numpy.typing import NDArray

from outbreakgraph.analytics.forecasts import skill
from outbreakgraph.analytics.networks.space.chain import Chain, Plan
from outbreakgraph.analytics.networks.space.kernel import UNSEEN, Links
from outbreakgraph.analytics.networks.space.tallies import PROBABILITY, by_pair

_HIDDEN_SHARE = 0.1
_CHAINS = 2
_LONGEST_WARM_UP = 150
_DRAWS = 40


def short_plan(plan: Plan) -> Plan:
    return Plan(
        chains=_CHAINS,
        warm_up=min(_LONGEST_WARM_UP, plan.warm_up),
        draws=_DRAWS,
        free_radii=plan.free_radii,
        seed=plan.seed,
    )


def hide(links: Links, seed: int) -> tuple[Links, NDArray[np.bool_]]:
    """The networks with some pairs unseen, and which those are, as days by pairs i < j."""
    truth = by_pair(links)
    random = np.random.default_rng([seed, len(truth)])
    hidden = random.random(truth.shape, np.float32) < _HIDDEN_SHARE
    hidden[0] = False  # the baseline needs a day before
    rows, columns = np.triu_indices(links.shape[1], 1)
    masked = np.zeros_like(links)
    masked[:, rows, columns] = np.where(hidden, UNSEEN, truth)
    return masked, hidden


def aucs(links: Links, hidden: NDArray[np.bool_], chains: list[Chain]) -> dict[str, float]:
    """How well the hidden links are told by chains that never saw them, and by the day before."""
    truth = by_pair(links)
    was_linked = truth[hidden] == 1
    fitted = np.sum([chain.tallies.pairs[PROBABILITY][hidden] for chain in chains], axis=0)
    yesterday = np.roll(truth, 1, axis=0)[hidden]
    return {
        "latent space": skill.auc(fitted, was_linked),
        "yesterday's network": skill.auc(yesterday, was_linked),
    }
