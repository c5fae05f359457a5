"""Converts edge lists, networkx graphs and SciPy sparse matrices. Neither library is imported."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from . import _native
from ._arrays import as_labels, numbers
from ._errors import warn
from ._problem import Problem


def is_graph(data: object) -> bool:
    return hasattr(data, "is_directed") and hasattr(data, "nodes") and hasattr(data, "edges")


def is_sparse(data: object) -> bool:
    return hasattr(data, "tocsr")


def of_graph(graph: Any, weight: str | None) -> Problem:
    edges = list(graph.edges(data=True))
    key = "weight" if weight is None else weight
    unweighted = [(a, b) for a, b, data in edges if key not in data]
    if unweighted and (len(unweighted) < len(edges) or weight is not None):
        raise ValueError(f"the edge {unweighted[0]!r} has no {key!r}")
    others = {str(name) for *_, data in edges for name in data} if unweighted else set()
    if others:
        warn([f"each edge costs 1; to use one of {sorted(others)}, name it with weight="])
    roads = [(a, b, data.get(key, 1)) for a, b, data in edges]
    return _of_roads(list(graph.nodes), roads, graph.is_directed(), repr(key))


def of_edges(
    rows: Iterable[Any], cities: Iterable[Hashable] = (), is_matrix: bool = False
) -> Problem:
    """Each row has two cities and an optional cost. Any `cities` given are numbered first.

    As in a file, the edges are one-way if some pair is given in both directions. With
    `is_matrix` they are the cells of a matrix, and are checked as such.
    """
    roads = [_as_road(row) for row in (rows.tolist() if isinstance(rows, np.ndarray) else rows)]
    nodes = list(dict.fromkeys([*cities, *(city for a, b, _ in roads for city in (a, b))]))
    pairs = dict.fromkeys((a, b) for a, b, _ in roads if a != b)
    one_way = [(a, b) for a, b in pairs if (b, a) not in pairs]
    is_directed = len(one_way) < len(pairs)
    problem = _of_roads(nodes, roads, is_directed, "cost", is_matrix)
    if is_directed and one_way:
        doubt = f"the edge {one_way[0]!r} is one-way, since other pairs are given both ways"
        warn([f"{doubt}; list its reverse edge too, with a cost or inf for no road"])
    # A cost for every pair is half of a symmetric matrix, and leaves no doubt.
    elif one_way and len(pairs) < len(nodes) * (len(nodes) - 1) // 2:
        doubt = "no pair is given in both directions, so each edge holds both ways"
        warn([f"{doubt}; to be explicit, list each reverse edge, with inf for no road"])
    return problem


def _as_road(row: Any) -> tuple[Hashable, Hashable, Any]:
    cells = list(row) if isinstance(row, Iterable) and not isinstance(row, str) else []
    if len(cells) not in (2, 3):
        raise ValueError(f"an edge is two cities and an optional cost, not {row!r}")
    a, b, cost, *_ = *cells, 1
    # networkx lists an edge's attributes as a dict.
    if isinstance(cost, Mapping):
        if cost and "weight" not in cost:
            raise ValueError(f"the edge {(a, b)!r} has no 'weight'")
        cost = cost.get("weight", 1)
    return _as_node(a), _as_node(b), np.inf if cost is None else cost


def _as_node(city: Hashable) -> Hashable:
    """Restores a city's number that an array with real costs has turned into a float."""
    if isinstance(city, float) and np.isnan(city):
        raise ValueError("an end of an edge is NaN")
    return int(city) if isinstance(city, float) and city.is_integer() else city


def _of_roads(
    nodes: list[Any],
    roads: list[tuple[Any, Any, Any]],
    is_directed: bool,
    cost_name: str,
    is_matrix: bool = False,
) -> Problem:
    # If the nodes are 0 to n - 1, sorting makes each node equal to its index.
    if set(nodes) == set(range(len(nodes))):
        nodes.sort()
    places = {node: place for place, node in enumerate(nodes)}
    costs = numbers([cost for *_, cost in roads], "the weights")
    if costs.ndim != 1:
        raise ValueError(f"an edge's {cost_name} must be one number, not {roads[0][2]!r}")
    for place in np.flatnonzero(np.isnan(costs))[:1]:
        raise ValueError(f"the edge {roads[place][:2]!r} has NaN for its {cost_name}")
    ends = np.array([(places[a], places[b]) for a, b, _ in roads], dtype=np.uint32).reshape(-1, 2)
    native = _native.Problem.of_edges(
        len(nodes), ends, costs, is_directed, is_matrix, as_labels(nodes)
    )
    warn(native.warnings())
    return Problem(native, nodes, is_keyed=True)


def of_sparse(matrix: Any) -> Problem:
    """Each stored cell is a road, even if it is zero, unless the format pads with zeros."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"the matrix must be square, but has the shape {matrix.shape}")
    # As everywhere in SciPy, a cell that is stored twice is the sum.
    cells = matrix.tocsr(copy=True)
    cells.sum_duplicates()
    if _is_padded(matrix):
        cells.eliminate_zeros()
    cells = cells.tocoo()
    is_triangle = bool((cells.row <= cells.col).all() or (cells.row >= cells.col).all())
    if is_triangle and (cells.row != cells.col).any():
        warn(["half of the matrix is empty, so each distance holds both ways"])
    ends = np.stack([cells.row, cells.col], axis=1).astype(np.uint32)
    costs = numbers(cells.data, "the matrix")
    native = _native.Problem.of_edges(matrix.shape[0], ends, costs, not is_triangle, True, None)
    warn(native.warnings())
    return Problem(native)


def _is_padded(matrix: Any) -> bool:
    """Whether it stores whole blocks or diagonals, with zeros for the cells that were not given."""
    storage = getattr(matrix, "format", None)
    return storage == "dia" or (storage == "bsr" and tuple(matrix.blocksize) != (1, 1))
