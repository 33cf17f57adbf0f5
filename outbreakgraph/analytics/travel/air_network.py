"""The air network as a matrix of weights, and what its communities amount to."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.sparse import csr_array


def nodes(
    legs: pd.DataFrame, airports: pd.DataFrame, by: str
) -> tuple[pd.DataFrame, NDArray[np.intp]]:
    """The airports or countries that the legs touch, and each airport's position among them."""
    flat = airports.reset_index()
    if by == "airport":
        ids, names = flat["id"], flat["name"]
    else:
        ids, names = flat["country"], flat["country_name"]
    labels = pd.DataFrame({"id": ids, "name": names, "country": flat["country"]})
    touched = np.union1d(legs["origin"], legs["destination"])
    labels = labels.iloc[touched].drop_duplicates("id").sort_values("id", ignore_index=True)
    return labels, pd.Index(labels["id"]).get_indexer(ids)


def weight_matrix(legs: pd.DataFrame, weights: np.ndarray, node_of: NDArray[np.intp]) -> csr_array:
    """From row to column. Parallel legs add up; a leg within one node is no link."""
    origin, destination = node_of[legs["origin"]], node_of[legs["destination"]]
    links = (origin != destination) & (weights > 0)
    size = node_of.max() + 1
    return csr_array((weights[links], (origin[links], destination[links])), (size, size))


def by_size(community: NDArray[np.int64]) -> NDArray[np.int64]:
    """The same communities numbered from 1, largest first."""
    _, first_member, member_of, sizes = np.unique(
        community, return_index=True, return_inverse=True, return_counts=True
    )
    largest_first = np.lexsort((first_member, -sizes))
    numbers = np.argsort(largest_first) + 1
    return numbers[member_of]


def modularity(weights: csr_array, community: NDArray[np.int64]) -> float:
    """Newman's Q = Σ (eᵢᵢ − aᵢ²), with the links taken as undirected.

    eᵢᵢ is the share of the weight that lies within community i, and aᵢ its share of the links' ends.
    """
    links = weights.tocoo()
    share = links.data / links.data.sum()
    leaves, enters = community[links.row], community[links.col]
    share_within = share[leaves == enters].sum()
    share_of_ends = np.bincount(np.concatenate([leaves, enters]), weights=np.tile(share, 2)) / 2
    return float(share_within - (share_of_ends**2).sum())
