"""Chooses how to convert the caller's input, based on its type and the requested layout."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from typing import Any

from . import _arrays, _dicts, _graphs
from ._problem import Problem, read
from ._tables import is_data_frame

_LAYOUTS = ("points", "matrix", "edges")


def as_problem(
    data: Any, is_matrix: bool, layout: str | None, metric: str | None, weight: str | None
) -> Problem:
    """`is_matrix` says that the data was passed as matrix=."""
    if layout is not None:
        layout = str(layout).lower()
        if layout not in _LAYOUTS:
            raise ValueError(f"layout must be 'points', 'matrix' or 'edges', not {layout!r}")
        if is_matrix and layout != "matrix":
            raise ValueError(f"matrix= cannot have layout={layout!r}; pass the data first instead")
    if weight is not None and not _graphs.is_graph(data):
        raise ValueError("weight= is for a networkx graph")
    if isinstance(data, str | os.PathLike):
        return read(data, metric=metric, layout=layout)
    if isinstance(data, Problem):
        if metric is not None or layout is not None:
            keyword = "layout" if metric is None else "metric"
            raise ValueError(f"this problem is already read; pass {keyword}= to read() instead")
        return data

    layout = "matrix" if is_matrix else layout
    # SciPy's dictionary of keys is a Mapping too, so this comes first.
    is_network = _graphs.is_graph(data) or _graphs.is_sparse(data)
    if metric is not None and (is_network or layout in ("matrix", "edges")):
        raise ValueError("metric= is for points, and not for a matrix or a graph")
    if is_network:
        if layout == "points":
            raise ValueError("a graph or a sparse matrix has costs, and cannot be points")
        return _graphs.of_graph(data, weight) if _graphs.is_graph(data) else _graphs.of_sparse(data)
    if is_data_frame(data):
        return _arrays.of_frame(data, layout, metric)
    if isinstance(data, Mapping):
        return _dicts.of_dict(data, layout, metric)
    # A pandas Series whose index has pairs of cities, as DataFrame.stack gives.
    if getattr(getattr(data, "index", None), "nlevels", 0) == 2 and data.dtype.kind != "O":
        return _graphs.of_edges([(*pair, cost) for pair, cost in data.items()], is_matrix=True)
    if isinstance(data, Iterator):
        data = list(data)
    if isinstance(data, list | tuple) and data and all(isinstance(it, Mapping) for it in data):
        return _dicts.of_records(data, layout, metric)
    if layout == "edges":
        return _graphs.of_edges(data)
    return (
        _arrays.of_matrix(data) if layout == "matrix" else _arrays.of_points(data, layout, metric)
    )
