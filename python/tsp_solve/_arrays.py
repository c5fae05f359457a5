"""From arrays, lists and data frames to problems."""

from __future__ import annotations

import math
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
    try:
        array = np.asarray(data)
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
    rows = len(frame)
    if rows == len(headings) > 3 and list(getattr(frame, "index", ())) == headings:
        raise ValueError(_why_no_points((rows, rows)))
    if headings == list(range(len(headings))):
        return of_points(frame, metric)
    try:
        return read(frame, metric=metric)
    except ValueError as error:
        is_plain = len(headings) in (2, 3) and np.asarray(frame).dtype.kind in "iuf"
        if not is_plain or "no columns are called" not in str(error):
            raise
    return of_points(frame, metric)


def of_matrix(data: Any) -> Problem:
    names = None
    if is_data_frame(data) and hasattr(data, "index"):
        names = list(data.index)
        if len(set(names)) == len(names) and set(names) == set(data.columns):
            data = data[names]
    matrix = numbers(data, "the matrix")
    if matrix.ndim == 1:
        matrix = _square_form(matrix)
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"the matrix must be square, but has the shape {matrix.shape}")
    if matrix.dtype.kind == "f" and not np.isfinite(matrix.diagonal()).all():
        matrix = matrix.copy()
        np.fill_diagonal(matrix, 0)
    native = _native.Problem.of_matrix(len(matrix), matrix.reshape(-1))
    warn(
        message.replace("leave the cell empty or write null", "write inf")
        for message in native.warnings()
    )
    if names is None or names == list(range(len(names))):
        return Problem(native)
    return Problem(native.with_labels([str(name) for name in names]), names)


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
