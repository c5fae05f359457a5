"""The two ways to search."""

from __future__ import annotations

import time
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _native
from ._errors import check_keywords, warn
from ._inputs import as_problem
from ._keywords import Settings, Unpack
from ._problem import Problem
from ._result import Progress, Result
from ._tables import is_data_frame


def solve(
    points: Any = None,
    *,
    matrix: Any = None,
    layout: str | None = None,
    metric: str | None = None,
    weight: str | None = None,
    start: Hashable | None = None,
    end: Hashable | None = None,
    revisit: bool = False,
    fixed_edges: Iterable[Iterable[Any]] | None = None,
    initial_tour: ArrayLike | None = None,
    progress: Callable[[Progress], object] | None = None,
    **settings: Unpack[Settings],
) -> Result:
    """Finds a short round trip through all the cities, or a path.

    With no stop rule, the effort depends on the problem alone, and one `seed` gives one tour on
    any number of threads. Other Python threads run meanwhile. Ctrl-C stops the search, and the
    KeyboardInterrupt has the best tour so far as its `result`, or None if the search has none.

    Args:
        points: n x 2 or n x 3 coordinates, as an array, a list or a DataFrame. Or a `Problem`, a
            path to read, a networkx graph, a SciPy sparse matrix, or a dict: {city: (x, y)},
            {city: {"lat": ..., "lon": ...}}, {city: {city: cost}} or {(city, city): cost}.
        matrix: In place of points, the cost from each row to each column. It may be one-way, and
            inf is no road. It may be sparse, or condensed as SciPy's pdist gives it.
            Timedeltas count in seconds.
        layout: What the rows of the first argument are: "points", "matrix" or "edges". An edge is
            two cities and perhaps a cost.
        metric: For points: "euclidean" (the default), "haversine" for latitude and longitude in
            degrees, or one of TSPLIB's types, such as "EUC_2D".
        weight: For a graph, the attribute that has an edge's cost. The default is "weight".
        start: The first city. An int is its index from 0, and a str is its label or its id. In
            a graph, a dict, a list of edges or a matrix with labels, it is the node, the key or
            the label itself. Alone, it only rotates the tour.
        end: The last city. It makes a path, unless it is the start, which makes a round trip.
        revisit: Lets a leg pass through other cities, by the shortest path. See `Result.walk`.
        fixed_edges: Pairs of cities that the tour must join.
        initial_tour: Indices from 0. The result is never longer.
        progress: Called with a `Progress` on this thread, up to 20 times a second. If it raises
            StopIteration, the search ends with its best tour. Other exceptions come through.
        open: Finds a path, with no way back.
        bound: Also finds a length that no tour is below.
        prove: Goes on until the tour is proven optimal: for real distances, to within
            `Result.tolerance`. At a time limit it gives the best tour and `lower_bound` so far.
        time_limit: Seconds from this call. The default algorithm uses all of them.
        target, generations, evaluations, stall: Other rules for when to stop.
        algorithm: "auto" by default. The command `tsp list` has all names, and those of the parts.
        seed, threads: By default 0, and every core.
        init, local_search, population, children, selection, tournament_size, crossover,
            representation, mutation, mutation_rate, mutations, survival, crossover_share,
            two_opt_share, or_opt_share, cleanup: The parts of an algorithm. One that it would
            ignore is an error.

    Raises:
        NoTourError: No tour was found that keeps to the roads. `proven` says whether none can.
        ValueError: The input or a setting makes no sense.
    """
    began = time.perf_counter()
    check_keywords("solve", settings, _KEYWORDS)
    if (points is None) == (matrix is None):
        raise TypeError("solve() takes either points or matrix=")
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be a function, not {progress!r}")
    data = points if matrix is None else matrix
    problem = as_problem(data, matrix is not None, layout, metric, weight)
    if fixed_edges is not None:
        edges = [_as_edge(edge, problem) for edge in fixed_edges]
        problem = problem._with(problem._native.with_fixed_edges(edges))
    if revisit:
        problem = problem._with(problem._native.with_revisits())
    outcome, exception = _native.solve(
        problem._native,
        _with_ends(settings, problem, start, end),
        None if initial_tour is None else _as_tour(initial_tour),
        None if progress is None else lambda *report: progress(Progress(*report)),
        time.perf_counter() - began,
    )
    if outcome is None:
        assert exception is not None, "only an exception leaves a search with no outcome"
        raise _with_partial_results(exception, result=None)
    result = Result(problem=problem, **outcome.fields())
    if exception is not None and not isinstance(exception, StopIteration):
        raise _with_partial_results(exception, result=result)
    warn(outcome.warnings())
    return result


def solve_many(
    batch: Iterable[Any] | None = None,
    *,
    matrices: Iterable[Any] | None = None,
    layout: str | None = None,
    metric: str | None = None,
    weight: str | None = None,
    start: Hashable | None = None,
    end: Hashable | None = None,
    revisit: bool = False,
    **settings: Unpack[Settings],
) -> list[Result]:
    """Solves whole problems in parallel, and gives a result for each, in order.

    Each is what `solve` would give with the same keywords, on any number of threads. A time limit
    holds for each problem. If one has no tour, or Ctrl-C stops the batch, the exception has
    `results`: those of the problems that were begun, with None where there is no tour.

    Args:
        batch: A b x n x 2 or b x n x 3 array, or a list of anything that `solve` takes first.
        matrices: In place of those, a b x n x n array, or a list of matrices of any sizes.
        layout, metric, weight, revisit, settings: As for `solve`.
        start, end: As for `solve`, but each must have the same index in every problem.
    """
    check_keywords("solve_many", settings, Settings.__annotations__)
    items = batch if matrices is None else matrices
    if items is None or (batch is not None and matrices is not None):
        raise TypeError("solve_many() takes either a batch or matrices=")
    is_table = is_data_frame(items) or len(getattr(items, "shape", ())) == 2
    if isinstance(items, str | Mapping) or is_table:
        raise ValueError("expected a batch of problems; for one, call solve")
    problems: list[Problem] = []
    keywords: dict[str, object] = {}
    for index, item in enumerate(items):
        try:
            # A row of one matrix could pass for a condensed one.
            if isinstance(item, list | tuple) and item and np.isscalar(item[0]):
                raise ValueError("expected a batch of problems; for one, call solve")
            problem = as_problem(item, matrices is not None, layout, metric, weight)
            own = _with_ends(settings, problem, start, end)
            if problems and own != keywords:
                raise ValueError("start or end has another index than in problem 0")
            keywords = own
            problems.append(problem._with(problem._native.with_revisits()) if revisit else problem)
        except (TypeError, ValueError) as error:
            raise type(error)(f"problem {index}: {error}") from None
    outcomes, exception = _native.solve_many([it._native for it in problems], keywords)

    results: list[Result | None] = []
    for index, (problem, outcome) in enumerate(zip(problems, outcomes, strict=False)):
        if isinstance(outcome, Exception):
            outcome.args = (f"problem {index}: {outcome}",)
            exception = exception or outcome
            results.append(None)
        else:
            warn(f"problem {index}: {message}" for message in outcome.warnings())
            results.append(Result(problem=problem, **outcome.fields()))
    if exception is not None:
        raise _with_partial_results(exception, results=results)
    return [result for result in results if result is not None]


_KEYWORDS = frozenset(Settings.__annotations__) | frozenset(solve.__kwdefaults__ or ())


def _as_edge(edge: Iterable[Any], problem: Problem) -> tuple[int, int]:
    cities = list(edge) if isinstance(edge, Iterable) and not isinstance(edge, str) else []
    if len(cities) != 2:
        raise ValueError(f"fixed_edges: expected a pair of cities, found {edge!r}")
    return problem._index(cities[0], "fixed_edges"), problem._index(cities[1], "fixed_edges")


def _as_tour(tour: ArrayLike) -> list[int]:
    cities = _arrays.numbers(tour, "initial_tour")
    if cities.ndim != 1 or not np.array_equal(np.sort(cities), np.arange(len(cities))):
        raise ValueError("initial_tour must have each index from 0 once")
    return [int(city) for city in cities.tolist()]


def _with_ends(settings: Settings, problem: Problem, start: Any, end: Any) -> dict[str, object]:
    keywords = {key: value for key, value in settings.items() if value is not None}
    if keywords.get("time_limit") == np.inf:
        del keywords["time_limit"]
    if start is not None:
        keywords["start"] = problem._index(start, "start")
    if end is not None:
        keywords["end"] = problem._index(end, "end")
    return keywords


def _with_partial_results(exception: BaseException, **found: object) -> BaseException:
    """The exception, with what has been found so far, so that a long search is not lost."""
    for name, value in found.items():
        vars(exception).setdefault(name, value)
    return exception
