"""Converts dicts to problems. The keys identify the cities, like the nodes of a graph."""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Sized
from typing import Any

import numpy as np

from . import _arrays, _graphs, _tables
from ._errors import warn
from ._problem import Problem

# A dict of pairs or triples with more keys than this is taken as points without a warning, since it
# is unlikely to be a table of short columns.
_MAX_COLUMNS = 20


def of_dict(data: Mapping[Any, Any], layout: str | None, metric: str | None) -> Problem:
    if not data:
        raise ValueError("there are no cities")
    keys, values = list(data), list(data.values())
    # The fields of a named tuple may put the longitude first.
    if all(hasattr(it, "_fields") for it in values) and _tables.are_known(list(values[0]._fields)):
        return _of_named_records({key: value._asdict() for key, value in data.items()}, metric)
    if all(isinstance(value, Mapping) for value in values):
        if layout == "points" or (layout is None and (metric is not None or _has_records(data))):
            return _of_named_records(data, metric)
        return _of_nested_costs(data)
    if all(_is_row(value) for value in values):
        return _of_rows(data, layout, metric)
    if all(isinstance(key, tuple) and len(key) == 2 for key in keys):
        if layout == "points" or metric is not None:
            raise ValueError("the dict has costs between pairs of cities, and no points")
        return _graphs.of_edges([(*pair, cost) for pair, cost in data.items()])
    raise ValueError(
        "expected a dict such as {city: (x, y)}, {city: {'lat': ..., 'lon': ...}}, "
        "{city: {city: cost}} or {(city, city): cost}"
    )


def _has_records(data: Mapping[Any, Any]) -> bool:
    """Whether the inner keys are field names, such as coordinates, rather than cities."""
    outer = {str(key) for key in data}
    inner = dict.fromkeys(str(key) for value in data.values() for key in value)
    if outer.isdisjoint(inner):
        return True
    # A city may happen to be called x.
    are_alike = all(len(value) == len(inner) for value in data.values())
    return are_alike and not outer <= inner.keys() and _tables.are_known(list(inner))


def _is_row(value: object) -> bool:
    return isinstance(value, Sized) and not isinstance(value, str | Mapping)


def of_records(
    records: Sequence[Mapping[Any, Any]], layout: str | None, metric: str | None
) -> Problem:
    """Each record is a row of a table, whose headings are the records' keys."""
    return Problem(_tables.read_rows(_as_rows(records), {"layout": layout, "metric": metric}))


def _as_rows(records: Sequence[Mapping[Any, Any]]) -> list[list[Any]]:
    headings = list(dict.fromkeys(key for record in records for key in record))
    return [headings, *([record.get(key) for key in headings] for record in records)]


def _of_named_records(data: Mapping[Any, Any], metric: str | None) -> Problem:
    headings, *rows = _as_rows(list(data.values()))
    # As from DataFrame.to_dict(), the outer keys may be the headings.
    if not any(isinstance(it, str) for it in headings) and _tables.are_known(list(data)):
        raise ValueError("the dict seems to hold the columns of a table; pass a DataFrame of it")
    named = [["city", *headings], *([str(key), *row] for key, row in zip(data, rows, strict=True))]
    native = _tables.read_rows(named, {"layout": "points", "label_column": 1, "metric": metric})
    return Problem(native, list(data), is_keyed=True)


def _of_nested_costs(data: Mapping[Any, Any]) -> Problem:
    # read_csv parses the headings as text but the index as numbers, so compare them as text.
    by_text = {str(city): city for city in data}
    edges = [
        (a, b if b in data else by_text.get(str(b), b), cost)
        for a, costs in data.items()
        for b, cost in costs.items()
    ]
    return _graphs.of_edges(edges, cities=data, is_matrix=True)


def _of_rows(data: Mapping[Any, Any], layout: str | None, metric: str | None) -> Problem:
    """Each value is a city's coordinates, its row of a matrix, or else a column of a table."""
    keys, rows = list(data), list(data.values())
    if layout == "matrix":
        return _arrays.of_matrix(rows, keys)
    are_points = all(len(row) in (2, 3) and np.asarray(row).dtype.kind != "U" for row in rows)
    may_be_matrix = all(len(row) == len(rows) and list(row)[at] == 0 for at, row in enumerate(rows))
    if layout == "edges" or (not are_points and not may_be_matrix and _tables.are_known(keys)):
        if len({len(row) for row in rows}) > 1:
            raise ValueError("the dict has neither points, nor columns of one length")
        table = [keys, *zip(*rows, strict=True)]
        return Problem(_tables.read_rows(table, {"layout": layout, "metric": metric}))
    native = _arrays.of_points(rows, layout, metric, keys)._native
    are_words = all(isinstance(key, str) and not key.isdigit() for key in keys)
    if layout is None and are_words and len(keys) <= _MAX_COLUMNS and _tables.are_known(keys):
        warn([f"{keys} are taken for cities; confirm with layout='points', or pass a DataFrame"])
    return Problem(native, keys, is_keyed=True)
