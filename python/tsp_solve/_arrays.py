"""Converts arrays, lists and data frames to problems."""

from __future__ import annotations

import datetime
import math
from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native, _tables
from ._errors import warn
from ._problem import Problem, read

_MAX_INT64 = np.iinfo(np.int64).max


def numbers(data: Any, what: str) -> NDArray[Any]:
    """Converts the data to a C-ordered array of int64 for integer types, or else of float64.

    Timedeltas are converted to seconds. They cannot be infinite, so NaT is read as infinity.
    """
    if isinstance(data, np.ma.MaskedArray) and np.ma.is_masked(data):
        raise ValueError(f"{what}: some cells are masked; fill them in, with inf for no road")
    if isinstance(data, Iterator):
        data = list(data)
    try:
        array = np.asarray(data)
        if array.dtype.kind == "O":
            # Whole numbers stay exact if they fit.
            array = np.asarray(array.tolist())
        if array.dtype.kind == "O":
            array = np.vectorize(_as_real, otypes=[np.float64])(array)
        if array.dtype.kind == "m":
            array = _as_seconds(array)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{what}: {_why_no_array(data) or error}") from None
    if array.dtype.kind not in "biuf":
        raise ValueError(f"{what}: expected real numbers, found the type {array.dtype}")
    is_whole = array.dtype.kind in "bi" or (
        array.dtype.kind == "u" and array.max(initial=0) <= _MAX_INT64
    )
    plain = np.asarray(array, dtype=np.int64 if is_whole else np.float64, order="C")
    return plain if plain.flags.aligned else plain.copy()


def _as_real(cell: Any) -> Any:
    if isinstance(cell, np.timedelta64):
        return _as_seconds(cell).item()
    # pandas has its own NaT type, which is not a timedelta.
    if isinstance(cell, datetime.timedelta) or type(cell).__name__ == "NaTType":
        seconds = cell.total_seconds()
        return math.inf if math.isnan(seconds) else seconds
    return math.nan if cell is None else float(cell)


def _as_seconds(durations: Any) -> NDArray[np.float64]:
    return np.where(np.isnat(durations), np.inf, durations / np.timedelta64(1, "s"))


def as_labels(names: list[Hashable] | None) -> list[str] | None:
    return None if names is None else [str(name) for name in names]


def _why_no_array(rows: Any) -> str | None:
    try:
        widths = [len(row) for row in rows]
    except TypeError:
        return None
    for index, width in enumerate(widths):
        if width != widths[0]:
            return (
                f"the rows are ragged: row 0 has {widths[0]} numbers, and row {index} has {width}"
            )
    return None


def of_points(
    data: Any, layout: str | None, metric: str | None, names: list[Hashable] | None = None
) -> Problem:
    points = numbers(data, "the points")
    if points.ndim != 2 or points.shape[1] not in (2, 3):
        raise ValueError(_why_no_points(points.shape, layout))
    native = _native.Problem.of_points(
        points.astype(np.float64, copy=False), metric, as_labels(names)
    )
    warn(native.warnings())
    is_settled = layout is not None or metric is not None
    if points.shape == (3, 3) and not is_settled and not points.diagonal().any():
        doubt = "the 3 x 3 array is taken for points"
        warn([f"{doubt}; pass layout='points' to confirm, or matrix= if it holds distances"])
    return Problem(native, names)


def _why_no_points(shape: tuple[int, ...], layout: str | None) -> str:
    cause = f"expected n x 2 or n x 3 points, found the shape {shape}"
    if 0 in shape:
        return "there are no cities"
    if len(shape) == 1 or (len(shape) == 2 and shape[0] == shape[1] and layout is None):
        return f"{cause}; if these are distances, pass them as matrix="
    if len(shape) == 2 and shape[0] in (2, 3):
        return f"{cause}; transpose the array"
    if len(shape) == 3:
        return f"{cause}; for a batch, call solve_many"
    return f"{cause}; for points with more coordinates, pass their distances as matrix="


def of_frame(frame: Any, layout: str | None, metric: str | None) -> Problem:
    """Interprets the columns by their headings, as in a file, or else as coordinates."""
    headings = list(frame.columns)
    is_square = len(frame) == len(headings)
    if layout is None and metric is None and is_square and _tables.has_column_for_each_row(frame):
        # A square frame with default labels is as ambiguous as a square array.
        if list(frame.index) == list(range(len(frame))):
            raise ValueError(_why_no_points((len(frame), len(frame)), layout))
        layout = "matrix"
    if layout == "matrix" and is_square:
        return of_matrix(*_in_order_of_rows(frame)) if hasattr(frame, "index") else of_matrix(frame)
    are_words = any(isinstance(heading, str) for heading in headings)
    is_plain = len(headings) in (2, 3) and np.asarray(frame).dtype.kind in "iuf"
    is_table = are_words and (not is_plain or _tables.are_known(headings))
    if is_table or layout in ("matrix", "edges"):
        return read(frame, layout=layout, metric=metric)
    index = list(getattr(frame, "index", range(len(frame))))
    problem = of_points(frame, layout, metric, None if index == list(range(len(frame))) else index)
    if are_words and len(headings) == 3:
        warn([f"{headings} are taken for x, y and z; to choose, call read(frame, x_column=...)"])
    return problem


def _in_order_of_rows(frame: Any) -> tuple[Any, list[Hashable] | None]:
    """Returns the frame with its columns reordered to match its rows, and the cities' labels."""
    rows, columns = list(frame.index), list(frame.columns)
    counting = list(range(len(rows)))
    # read_csv parses the headings as text but the index as numbers, so compare them as text.
    places = {str(column): place for place, column in enumerate(columns)}
    if len(places) == len(columns) and sorted(places) == sorted(map(str, rows)):
        return frame.iloc[:, [places[str(row)] for row in rows]], None if rows == counting else rows
    if len(rows) != len(columns) or counting in (rows, columns):
        return frame, columns if rows == counting else rows
    raise ValueError("the matrix needs the same labels for its rows as for its columns, each once")


def of_matrix(data: Any, names: list[Hashable] | None = None) -> Problem:
    matrix = numbers(data, "the matrix")
    if matrix.ndim == 1:
        matrix = _square_form(matrix)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"the matrix must be square, but has the shape {matrix.shape}")
    if matrix.dtype.kind == "f" and not np.isfinite(matrix.diagonal()).all():
        matrix = matrix.copy()
        np.fill_diagonal(matrix, 0)
    try:
        native = _native.Problem.of_matrix(len(matrix), matrix.reshape(-1), as_labels(names))
    except ValueError:
        for row, column in np.argwhere(np.isnan(matrix))[:1]:
            raise ValueError(
                f"row {row} has NaN in column {column}; for no road, write inf"
            ) from None
        raise
    warn(native.warnings())
    return Problem(native, names, is_keyed=names is not None)


def _square_form(condensed: NDArray[Any]) -> NDArray[Any]:
    """Expands a condensed upper triangle, as SciPy's pdist returns it, to a square matrix."""
    if len(condensed) == 0:
        raise ValueError("there are no cities")
    cities = (1 + math.isqrt(1 + 8 * len(condensed))) // 2
    if cities * (cities - 1) // 2 != len(condensed):
        raise ValueError(f"a condensed matrix has n(n - 1)/2 distances, and not {len(condensed)}")
    matrix = np.zeros((cities, cities), dtype=condensed.dtype)
    start = 0
    for row in range(cities - 1):
        end = start + cities - row - 1
        matrix[row, row + 1 :] = matrix[row + 1 :, row] = condensed[start:end]
        start = end
    return matrix
