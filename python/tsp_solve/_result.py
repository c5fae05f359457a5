"""The progress reports and the final result of a search."""

# The annotations here are not postponed: `typing.get_type_hints` would look their names up in the
# classes' public module, which lacks them.

import os
from collections.abc import Hashable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._problem import Problem

_HISTORY = np.dtype(
    [
        ("generation", np.int64),
        ("evaluations", np.int64),
        ("seconds", np.float64),
        ("best", np.float64),
        ("mean", np.float64),
        ("diversity", np.float64),
    ]
)
# A larger picture would make a notebook slow.
_MAX_CITIES_DRAWN = 100_000


@dataclass(eq=False)
class Progress:
    """The progress of a running search. A missing road counts as a very long one in `length`."""

    __module__ = "tsp_solve"

    tour: NDArray[np.int64] = field(repr=False)
    length: float
    seconds: float
    generations: int
    evaluations: int


@dataclass(eq=False)
class Result:
    """The best tour that was found.

    Attributes:
        tour: The cities' indices from 0, in visiting order. The first is not repeated at the end.
        length: The total length, including the return to the first city unless `open` is true. It
            is an int if all distances are integers.
        open: Whether this is an open path, which does not return to its first city.
        lower_bound: A lower bound on the length of any tour, if `bound` or `prove` asked for one.
        tolerance: The most by which another tour can be shorter than an "optimal" one. It is 0,
            except after branch and cut on non-integer distances.
        stop_reason: "optimal" if the tour is proven to be the shortest. Otherwise "finished",
            "target", "time_limit", "generations", "evaluations" or "interrupted".
        problem: The problem that was solved.
    """

    __module__ = "tsp_solve"

    tour: NDArray[np.int64]
    length: int | float
    open: bool
    stop_reason: str
    lower_bound: int | float | None = field(repr=False)
    tolerance: float = field(repr=False)
    algorithm: str = field(repr=False)
    seed: int = field(repr=False)
    seconds: float = field(repr=False)
    generations: int = field(repr=False)
    evaluations: int = field(repr=False)
    problem: Problem = field(repr=False)
    _trace: NDArray[np.float64] | None = field(repr=False)

    @property
    def labels(self) -> list[Hashable]:
        """What the cities are called in the input, in visiting order: names, numbers or nodes."""
        labels = self.problem.labels
        return [labels[city] for city in self.tour.tolist()]

    @property
    def unit(self) -> str | None:
        """The unit of `length`, such as "km", if it is known."""
        return self.problem._native.unit()

    @property
    def walk(self) -> NDArray[np.int64]:
        """The indices of the full route, including the return and any cities that are revisited."""
        stops = self.tour.tolist()
        return np.array(self.problem._native.walk(stops if self.open else stops + stops[:1]))

    @property
    def history(self) -> NDArray[Any]:
        """One row per generation or improvement, as a structured array for `pandas.DataFrame`.

        Its fields are generation, evaluations, seconds, best, mean and diversity. The last two are
        NaN without a population. Tiny problems and `solve_many` record only the final row.
        """
        last = [self.generations, self.evaluations, self.seconds, self.length, np.nan, np.nan]
        rows = [last] if self._trace is None else self._trace.tolist()
        return np.array([tuple(row) for row in rows], dtype=_HISTORY)

    def write(self, path: str | os.PathLike[str]) -> None:
        """Writes the tour as .csv, .tsv, .json, .geojson, .gpx, .kml, .svg or .tour (TSPLIB)."""
        Path(path).write_bytes(self._file(os.fspath(path)))

    def _file(self, name: str) -> bytes:
        return self.problem._native.file(name, self.tour.tolist(), self.open)

    def _repr_svg_(self) -> str | None:
        """Draws the tour in a notebook. If this returns None, the notebook shows text instead."""
        try:
            return self._file("tour.svg").decode() if len(self.tour) <= _MAX_CITIES_DRAWN else None
        except ValueError:
            return None
