"""Data frames and other rows under headings, which are read as their CSV would be."""

from __future__ import annotations

import contextlib
import csv
import io
import re
from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import Any

from . import _native
from ._errors import warn


def is_data_frame(data: object) -> bool:
    return hasattr(data, "columns") and (hasattr(data, "to_csv") or hasattr(data, "write_csv"))


def are_known(headings: list[Any]) -> bool:
    """Whether the reader recognises the headings, which is tested by parsing dummy rows."""
    count = len(headings)
    rows = [[str(it) for it in headings], range(1, count + 1), range(count + 1, 2 * count + 1)]
    try:
        _parse(_rows_as_csv(rows), {})
    except ValueError:
        return False
    return True


def has_column_for_each_row(frame: Any) -> bool:
    """Whether the headings have each label of the index, as those of a matrix do."""
    if not hasattr(frame, "index") or not 1 < len(frame) <= len(frame.columns):
        return False
    labels = {str(label) for label in frame.index}
    # The few columns of points may be numbered, just as their rows are.
    is_telling = len(frame) > 3 or all(isinstance(label, str) for label in frame.index)
    return is_telling and len(labels) == len(frame) and labels <= set(map(str, frame.columns))


def read_rows(rows: Iterable[Iterable[Any]], options: Mapping[str, object]) -> _native.Problem:
    """The first row has the headings. A timedelta counts in seconds."""
    timed = (
        [it.total_seconds() if isinstance(it, timedelta) else it for it in row] for row in rows
    )
    return _with_warnings(_parse(_rows_as_csv(timed), options))


def read_frame(frame: Any, options: Mapping[str, object]) -> _native.Problem:
    timed = _with_seconds(frame, options)
    if timed is None:
        return _with_warnings(_parse(_frame_as_csv(frame), options))
    # In a table of points, a timedelta stays text, so that it is not mistaken for a coordinate.
    try:
        native = _parse(_frame_as_csv(timed), options)
    except ValueError:
        with contextlib.suppress(ValueError):
            if (native := _parse(_frame_as_csv(frame), options)).has_points():
                return _with_warnings(native)
        raise
    return _with_warnings(_parse(_frame_as_csv(frame), options) if native.has_points() else native)


def _with_seconds(frame: Any, options: Mapping[str, object]) -> Any:
    """A copy of a pandas frame with seconds for its timedeltas, or None if it has none."""
    if not hasattr(frame, "infer_objects"):
        return None
    timed = frame.infer_objects()
    places = [place for place, dtype in enumerate(timed.dtypes) if dtype.kind == "m"]
    if not places:
        return None
    headings = list(timed.columns)
    # The headings of a matrix are cities. Any other must say that its column is a duration.
    is_matrix = len(places) == len(frame) > 1
    for place in places:
        timed.isetitem(place, timed.iloc[:, place].dt.total_seconds())
        if not is_matrix and options.get("cost") in (None, "duration"):
            headings[place] = f"{headings[place]} (seconds)"
    return timed.set_axis(headings, axis="columns")


def _frame_as_csv(frame: Any) -> str:
    """Text is quoted, so that no label is mistaken for a comment."""
    if not hasattr(frame, "to_csv"):
        return str(frame.write_csv(quote_style="non_numeric"))
    has_names = frame.index.inferred_type == "string" or has_column_for_each_row(frame)
    return str(
        frame.to_csv(index=frame.index.nlevels == 1 and has_names, quoting=csv.QUOTE_NONNUMERIC)
    )


def _rows_as_csv(rows: Iterable[Iterable[Any]]) -> str:
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
    return text.getvalue()


def _parse(text: str, options: Mapping[str, object]) -> _native.Problem:
    try:
        return _native.read(text.encode(), {"header": True, "decimal_mark": "point", **options})
    except ValueError as error:
        raise ValueError(_by_rows(str(error))) from None


def _with_warnings(native: _native.Problem) -> _native.Problem:
    warn(_by_rows(message) for message in native.warnings())
    return native


def _by_rows(message: str) -> str:
    def row_name(line: re.Match[str]) -> str:
        return "the headings" if line[1] == "1" else f"row {int(line[1]) - 2}"

    return re.sub(r"\bline (\d+)", row_name, message)
