"""From arrays, lists and data frames to problems."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import warn
from ._problem import Problem, is_data_frame, read

_LARGEST_WHOLE = np.iinfo(np.int64).max


def numbers(data: Any, what: str) -> NDArray[Any]:
    """The data as C-ordered 64-bit integers if they are whole, or else as floats."""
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
            array = array.astype(np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{what}: {_why_no_array(data) or error}") from None
    if array.dtype.kind not in "biuf":
        raise ValueError(f"{what}: expected real numbers, found the type {array.dtype}")
    is_whole = array.dtype.kind in "bi" or (
        array.dtype.kind == "u" and array.max(initial=0) <= _LARGEST_WHOLE
    )
    plain = np.asarray(array, dtype=np.int64 if is_whole else np.float64, order="C")
    return plain if plain.flags.aligned else plain.copy()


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


def of_points(data: Any, metric: str | None) -> Problem:
    points = numbers(data, "the points")
    if points.ndim != 2 or points.shape[1] not in (2, 3):
        raise ValueError(_why_no_points(points.shape))
    native = _native.Problem.of_points(points.astype(np.float64, copy=False), metric)
    warn(native.warnings())
    if points.shape == (3, 3) and metric is None and not points.diagonal().any():
        warn(["the 3 x 3 array is taken for points; if it has distances, pass it as matrix="])
    return Problem(native)


def _why_no_points(shape: tuple[int, ...]) -> str:
    cause = f"expected n x 2 or n x 3 points, found the shape {shape}"
    if 0 in shape:
        return "there are no cities"
    if len(shape) == 1 or (len(shape) == 2 and shape[0] == shape[1]):
        return f"{cause}; if these are distances, pass them as matrix="
    if len(shape) == 2 and shape[0] in (2, 3):
        return f"{cause}; transpose the array"
    if len(shape) == 3:
        return f"{cause}; for a batch, call solve_many"
    return f"{cause}; for points with more coordinates, pass their distances as matrix="


def of_frame(frame: Any, metric: str | None) -> Problem:
    """Headings say which columns are the coordinates, as in a file. Failing that, all are."""
    headings = list(frame.columns)
    index = list(getattr(frame, "index", range(len(frame))))
    if len(index) > 3 and [str(it) for it in index] == [str(it) for it in headings]:
        raise ValueError(_why_no_points((len(index), len(index))))
    are_words = any(isinstance(heading, str) for heading in headings)
    is_plain = len(headings) in (2, 3) and np.asarray(frame).dtype.kind in "iuf"
    if are_words and (not is_plain or _are_known(headings)):
        return read(frame, metric=metric)
    native = of_points(frame, metric)._native
    if are_words and len(headings) == 3:
        warn([f"{headings} are taken for x, y and z; to choose, call read(frame, x_column=...)"])
    return Problem(native, index)


def _are_known(headings: list[Any]) -> bool:
    """Whether the reader knows what they mean, with rows that show nothing by themselves."""
    rows = [[str(it).replace('"', "") for it in headings], ["1", "2", "3"], ["4", "5", "6"]]
    text = "\n".join(",".join(f'"{it}"' for it in row[: len(headings)]) for row in rows)
    try:
        _native.read(text.encode(), {"header": True})
    except ValueError:
        return False
    return True


def _in_order_of_rows(frame: Any) -> tuple[Any, list[Hashable] | None]:
    """The cells with the columns in the order of the rows, and the cities' labels."""
    rows, columns = list(frame.index), list(frame.columns)
    counting = list(range(len(rows)))
    # read_csv makes text of the headings, and numbers of the index.
    places = {str(column): place for place, column in enumerate(columns)}
    if len(places) == len(columns) and sorted(places) == sorted(map(str, rows)):
        return frame.iloc[:, [places[str(row)] for row in rows]], None if rows == counting else rows
    if len(rows) != len(columns) or counting in (rows, columns):
        return frame, columns if rows == counting else rows
    raise ValueError("the matrix needs the same labels for its rows as for its columns, each once")


def of_matrix(data: Any) -> Problem:
    names = None
    if is_data_frame(data) and hasattr(data, "index"):
        data, names = _in_order_of_rows(data)
    matrix = numbers(data, "the matrix")
    if matrix.ndim == 1:
        matrix = _square_form(matrix)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"the matrix must be square, but has the shape {matrix.shape}")
    if matrix.dtype.kind == "f" and not np.isfinite(matrix.diagonal()).all():
        matrix = matrix.copy()
        np.fill_diagonal(matrix, 0)
    try:
        native = _native.Problem.of_matrix(len(matrix), matrix.reshape(-1))
    except ValueError:
        for row, column in np.argwhere(np.isnan(matrix))[:1]:
            raise ValueError(
                f"row {row} has NaN in column {column}; for no road, write inf"
            ) from None
        raise
    warn(native.warnings())
    if names is None:
        return Problem(native)
    return Problem(native.with_labels([str(name) for name in names]), names, is_keyed=True)


def _square_form(condensed: NDArray[Any]) -> NDArray[Any]:
    """From the upper triangle, row by row, as SciPy's pdist gives it."""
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
