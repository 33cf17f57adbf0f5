"""Scores of a forecast against what happened."""

import numpy as np


def auc(scores: np.ndarray, happened: np.ndarray) -> float:
    """The chance that a true case outscores a false one, with ties as half; NaN without both."""
    positives, negatives = int(happened.sum()), int((~happened).sum())
    if not (positives and negatives):
        return np.nan
    others = np.sort(scores[~happened])
    below, not_above = (others.searchsorted(scores[happened], side) for side in ("left", "right"))
    pairs_won = (below.sum() + not_above.sum()) / 2
    return float(pairs_won / (positives * negatives))


def brier(probabilities: np.ndarray, happened: np.ndarray) -> float:
    """The mean squared error of probabilities."""
    return float(np.mean((probabilities - happened) ** 2))


def precision_at(top: int, scores: np.ndarray, happened: np.ndarray) -> float:
    """The share of the highest scores that came true. Those tied for the last place share it."""
    top = min(top, len(scores))
    cut = np.sort(scores)[-top]
    above, tied = scores > cut, scores == cut
    return float((happened[above].sum() + (top - above.sum()) * happened[tied].mean()) / top)


def verdict(margin: float) -> str:
    """How to say that something did better than its baseline by this much, or did not."""
    if margin > 0:
        return "beats"
    if margin < 0:
        return "loses to"
    return "ties with"


def weighted_interval_score(
    quantiles: np.ndarray, levels: np.ndarray, actual: np.ndarray
) -> np.ndarray:
    """For each row of quantiles: twice their mean pinball loss (Bracher et al. 2021). Less is better."""
    shortfall = actual[:, None] - quantiles
    return 2 * np.maximum(levels * shortfall, (levels - 1) * shortfall).mean(axis=1)
