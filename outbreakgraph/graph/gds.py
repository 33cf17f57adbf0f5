"""Centrality and communities, computed by Graph Data Science on a short-lived projection.

Every call passes `concurrency=1`: on graphs this small, more threads are many times slower, and
Leiden repeats only with one.
"""

import hashlib
import os
import socket
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd
import psutil
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from outbreakgraph.errors import ConvergenceError, DatabaseError
from outbreakgraph.graph.connection import NO_GDS, Graph, explained, gds_version, run

_ITERATION_LIMITS = (500, 3_000, 20_000)
_TOLERANCE = 1e-12
_PREFIX = "outbreakgraph-"
_ABANDONED_HOURS = 6
_DAMPING = 0.85
_SMALLEST_SCALE = 1e-4
_EVENING_ROUNDS = 50
_ROUNDING_SHARE = 1e-8  # a score below this share of the largest is only rounding
_COMMON: dict[str, Any] = {
    "relationship_weight_property": "weight",
    "concurrency": 1,
    "log_progress": False,
}

Scores = NDArray[np.float64]


class Gds:
    """Each method takes a square matrix of weights, from row to column."""

    def __init__(self, graph: Graph) -> None:
        from graphdatascience import GraphDataScience

        self._graph = graph
        with explained(graph):
            if gds_version(graph.driver, graph.database) is None:
                raise DatabaseError(NO_GDS)
            self._client = GraphDataScience(
                graph.driver, database=graph.database, arrow=False, show_progress=False
            )
        self._drop_abandoned()

    def pagerank(self, weights: csr_array) -> Scores:
        """Not normalised."""
        with self._projected(weights) as projection:
            algorithm = self._client.page_rank
            return self._converged(algorithm, projection, "PageRank", damping_factor=_DAMPING)

    def eigenvector(self, weights: csr_array) -> Scores:
        """The leading left eigenvector, of length 1: a node scores by those that feed it.

        GDS divides each node's out-weights by their sum, which would change the answer. An edge to
        an extra sink node pads every sum to the largest, so that the division changes nothing.
        """
        size = weights.shape[0]
        component_count, _ = connected_components(weights, connection="strong")
        if component_count == size:
            raise ConvergenceError(
                "This network has no cycle of weighted links, so it has no eigenvector centrality. "
                "Use --measure pagerank, or --weight passengers."
            )
        scale = _evening_scale(weights)
        evened = csr_array(weights.multiply(scale).multiply(1 / scale[:, None]))
        with self._projected(_with_sink(evened)) as projection:
            algorithm = self._client.eigenvector_centrality
            scores = self._converged(algorithm, projection, "Eigenvector centrality")
        scores = scores[:size] / scale
        scores[scores < _ROUNDING_SHARE * scores.max()] = 0
        return scores / np.linalg.norm(scores)

    def communities(self, weights: csr_array, method: str, seed: int) -> NDArray[np.int64]:
        """Leiden's or Louvain's communities, with the links taken as undirected."""
        with self._projected(weights, undirected=True) as projection:
            if method == "leiden":
                found = self._client.leiden.stream(
                    projection, random_seed=seed, tolerance=1e-7, **_COMMON
                )
            else:
                found = self._client.louvain.stream(
                    projection, max_iterations=50, tolerance=1e-7, **_COMMON
                )
        return found.sort_values("nodeId")["communityId"].to_numpy(np.int64)

    def _converged(self, algorithm: Any, projection: Any, name: str, **settings: float) -> Scores:
        """Each iteration of GDS costs more the more are allowed, so low limits are tried first."""
        for limit in _ITERATION_LIMITS:
            score = f"score{limit}"
            outcome = algorithm.mutate(
                projection,
                mutate_property=score,
                max_iterations=limit,
                tolerance=_TOLERANCE,
                **settings,
                **_COMMON,
            )
            if outcome.did_converge:
                break
        else:
            raise ConvergenceError(
                f"{name} had not converged after {outcome.ran_iterations:,} iterations: two parts "
                "of this network are almost equally strong. Try the other measure or weight."
            )
        scores = self._client.graph.node_properties.stream(projection, [score], concurrency=1)
        return scores.sort_values("nodeId")[score].to_numpy(float, copy=True)

    @contextmanager
    def _projected(self, weights: csr_array, *, undirected: bool = False) -> Iterator[Any]:
        links = weights.tocoo()
        relationships = pd.DataFrame(
            {
                "sourceNodeId": links.row,
                "targetNodeId": links.col,
                "relationshipType": "LINK",
                "weight": links.data / links.data.max(),
            }
        )[links.data > 0]
        name = f"{_PREFIX}{_this_machine()}-{os.getpid()}-{uuid.uuid4().hex}"
        try:
            with explained(self._graph):
                yield self._client.graph.construct(
                    name,
                    pd.DataFrame({"nodeId": np.arange(weights.shape[0])}),
                    relationships,
                    concurrency=1,
                    undirected_relationship_types=["LINK"] if undirected else None,
                )
        finally:
            run(self._graph, "gds/drop", write=True, name=name)

    def _drop_abandoned(self) -> None:
        """A process that was killed could not drop its own projection."""
        for name, hours in run(self._graph, "gds/list", write=True, prefix=_PREFIX):
            machine, _, rest = name.removeprefix(_PREFIX).partition("-")
            pid, _, _ = rest.partition("-")
            if not pid.isdecimal():
                continue
            is_dead = machine == _this_machine() and not psutil.pid_exists(int(pid))
            if is_dead or hours >= _ABANDONED_HOURS:
                run(self._graph, "gds/drop", write=True, name=name)


def _this_machine() -> str:
    return hashlib.sha256(socket.gethostname().encode()).hexdigest()[:8]


def _with_sink(weights: csr_array) -> csr_array:
    """The weights with one more node, last, whose links bring every row's sum up to the largest."""
    size = weights.shape[0]
    row_sums = weights.sum(axis=1)
    padded = weights.copy()
    padded.resize((size + 1, size + 1))
    every_node, sink = np.arange(size), np.full(size, size)
    return padded + csr_array((row_sums.max() - row_sums, (every_node, sink)), shape=padded.shape)


def _evening_scale(weights: csr_array) -> Scores:
    """Factors d for which the weights w(i, j) × d(j) / d(i) have nearly equal row sums.

    That changes the eigenvector only by the same factors. Without it, one hard-hit origin makes
    the padding so heavy that GDS needs tens of thousands of iterations.
    """
    scale = np.ones(weights.shape[0])
    for _ in range(_EVENING_ROUNDS):
        onward = weights @ scale
        scale = np.maximum((scale + onward / onward.max()) / 2, _SMALLEST_SCALE)
    return scale
