"""The cities and distances to solve for, and reading them from a file."""

from __future__ import annotations

import operator
import os
from collections.abc import Hashable
from functools import cached_property
from typing import IO, Any

from . import _native, _tables
from ._errors import check_keywords, warn
from ._keywords import ReadOptions, Unpack


class Problem:
    """Cities and the distances between them, as `read` returns. `len` counts the cities."""

    __module__ = "tsp_solve"

    def __init__(
        self, native: _native.Problem, nodes: list[Hashable] | None = None, is_keyed: bool = False
    ) -> None:
        self._native = native
        # The caller's own objects for the cities, such as the nodes of a graph.
        self._nodes = nodes
        # Whether an int passed as a city is one of those objects rather than an index.
        self._is_keyed = is_keyed

    def _with(self, native: _native.Problem) -> Problem:
        return Problem(native, self._nodes, self._is_keyed)

    @cached_property
    def labels(self) -> list[Hashable]:
        """What each city is called in the input: its name, or else its number."""
        return self._native.names() if self._nodes is None else self._nodes

    @property
    def notes(self) -> list[str]:
        """Human-readable notes on how the file was interpreted."""
        return self._native.notes()

    def __len__(self) -> int:
        return len(self._native)

    def __repr__(self) -> str:
        return f"<Problem of {len(self)} cities>"

    def __getstate__(self) -> tuple[bytes, list[Hashable] | None, bool]:
        return self._native.to_json(), self._nodes, self._is_keyed

    def __setstate__(self, state: tuple[bytes, list[Hashable] | None, bool]) -> None:
        json, self._nodes, self._is_keyed = state
        self._native = _native.Problem.from_json(json)

    @cached_property
    def _places(self) -> dict[Hashable, list[int]]:
        places: dict[Hashable, list[int]] = {}
        for index, label in enumerate(self.labels):
            places.setdefault(label if self._is_keyed else str(label), []).append(index)
        return places

    def _index(self, city: Any, keyword: str) -> int:
        """The index of a city that is given by its label, or by its index."""
        if not self._is_keyed and hasattr(city, "__index__") and not isinstance(city, bool):
            index = operator.index(city)
            if not -len(self) <= index < len(self):
                raise ValueError(f"{keyword}: there is no index {index} among {len(self)} cities")
            return index % len(self)
        is_label = isinstance(city, str) or (self._is_keyed and isinstance(city, Hashable))
        if not is_label:
            raise TypeError(f"{keyword}: a city is an index or a label, not {city!r}")
        places = self._places.get(city, [])
        if len(places) > 1:
            raise ValueError(f"{keyword}: several cities are called {city!r}")
        if not places:
            advice = None if self._is_keyed else self._native.suggest_label_column(str(city))
            how = f"; {advice} with read(..., label_column=)" if advice else ""
            raise ValueError(f"{keyword}: no city is called {city!r}{how}")
        return places[0]


def read(
    source: str | os.PathLike[str] | IO[bytes] | IO[str] | Any, **options: Unpack[ReadOptions]
) -> Problem:
    """Reads a problem from a path, an open file or a DataFrame.

    It reads the same formats as the `tsp` command: CSV, xlsx and ods with points, a matrix or
    edges; GPX, KML and GeoJSON; JSON and the replies of routing services; .npy; and TSPLIB. The
    format is detected from the content. If that is ambiguous, a `TspWarning` says how it was read.

    Args:
        source: The file, or a DataFrame, which is read as its CSV would be. Its timedeltas
            count in seconds.
        metric: Overrides the file's metric: "euclidean", "haversine", or a TSPLIB type.
        layout: What a table or an array contains: "points", "matrix" or "edges".
        x_column, y_column, z_column, lat_column, lon_column, label_column, id_column,
            from_column, to_column: The column's heading, or its position counting from 1.
        cost: The cost to minimise: a column of an edge list, or "duration" or "distance" in a
            routing service's reply.
        directed: Whether the edges in a list are one-way.
        sheet: A workbook's sheet, by name or by position, counting from 1.
        header: Whether a table's first row is a header.
        decimal_mark: The decimal separator: "point" or "comma".

    Raises:
        OSError: The file cannot be opened.
        ValueError: The content does not describe a valid problem.
    """
    check_keywords("read", options, ReadOptions.__annotations__)
    if _tables.is_data_frame(source):
        return _read_frame(source, options)
    content: bytes | str
    if isinstance(source, str | os.PathLike):
        content = os.fspath(source)
        # For Python's own error, such as FileNotFoundError.
        os.stat(content)
    elif hasattr(source, "read"):
        data = source.read()
        content = data.encode() if isinstance(data, str) else bytes(data)
    else:
        raise TypeError(f"expected a path, a file or a DataFrame, not {type(source).__name__}")
    native = _native.read(content, options)
    warn(native.warnings())
    return Problem(native)


def _read_frame(frame: Any, options: ReadOptions) -> Problem:
    native = _tables.read_frame(frame, options)
    if not native.has_points():
        return Problem(native)
    # A file may have blank lines, but here they would shift the indices.
    if len(native) != len(frame):
        raise ValueError(f"{len(frame) - len(native)} of the rows have nothing but NaN")
    has_own_names = native.has_labels() or not hasattr(frame, "index")
    return Problem(native, None if has_own_names else list(frame.index))
