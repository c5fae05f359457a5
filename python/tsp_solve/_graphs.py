"""From networkx's graphs and SciPy's sparse matrices to problems, with neither imported."""

from __future__ import annotations

from typing import Any

import numpy as np

from . import _native
from ._arrays import numbers
from ._errors import warn
from ._problem import Problem


def is_graph(data: object) -> bool:
    return hasattr(data, "is_directed") and hasattr(data, "nodes") and hasattr(data, "edges")


def is_sparse(data: object) -> bool:
    return hasattr(data, "tocsr")


def of_graph(graph: Any, weight: str | None) -> Problem:
    nodes = list(graph.nodes)
    # Then a node is its own index, as anyone would expect.
    if set(nodes) == set(range(len(nodes))):
        nodes.sort()
    places = {node: place for place, node in enumerate(nodes)}
    edges = list(graph.edges(data=True))
    key = "weight" if weight is None else weight
    unweighted = [(a, b) for a, b, data in edges if key not in data]
    if unweighted and (len(unweighted) < len(edges) or weight is not None):
        raise ValueError(f"the edge {unweighted[0]!r} has no {key!r}")
    others = {str(name) for *_, data in edges for name in data} if unweighted else set()
    if others:
        warn([f"each edge costs 1; to use one of {sorted(others)}, name it with weight="])
    weights = numbers([data.get(key, 1) for *_, data in edges], "the weights")
    for place in np.flatnonzero(np.isnan(weights))[:1]:
        raise ValueError(f"the edge {edges[place][:2]!r} has NaN for its {key!r}")
    native = _native.Problem.of_edges(
        len(nodes),
        np.array([(places[a], places[b]) for a, b, _ in edges], dtype=np.uint32).reshape(-1, 2),
        weights,
        graph.is_directed(),
    )
    return Problem(native.with_labels([str(node) for node in nodes]), nodes, is_keyed=True)


def of_sparse(matrix: Any) -> Problem:
    """Each stored cell is a road, even if it is zero."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"the matrix must be square, but has the shape {matrix.shape}")
    # As everywhere in SciPy, a cell that is stored twice is the sum.
    cells = matrix.tocsr(copy=True)
    cells.sum_duplicates()
    cells = cells.tocoo()
    is_triangle = bool((cells.row <= cells.col).all() or (cells.row >= cells.col).all())
    if is_triangle and (cells.row != cells.col).any():
        warn(["half of the matrix is empty, so each distance holds both ways"])
    ends = np.stack([cells.row, cells.col], axis=1).astype(np.uint32)
    costs = numbers(cells.data, "the matrix")
    return Problem(_native.Problem.of_edges(matrix.shape[0], ends, costs, not is_triangle))
