"""The functions `solve` and `solve_many`."""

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

    Without a stop rule, the effort depends only on the problem, and the same `seed` gives the same
    tour on any number of threads. The search releases the GIL. Ctrl-C stops it, and the `result`
    attribute of the KeyboardInterrupt then holds the best tour so far, or None if there is none.

    Args:
        points: n x 2 or n x 3 coordinates, as an array, a list or a DataFrame. It can also be a
            `Problem`, a file path, a networkx graph, a SciPy sparse matrix, or a dict of the form
            {city: (x, y)}, {city: {"lat": ..., "lon": ...}}, {city: {city: cost}} or
            {(city, city): cost}.
        matrix: A cost matrix to use instead of points, where matrix[i][j] is the cost from city i
            to city j. It may be asymmetric, and inf marks a missing road. It may also be sparse,
            or condensed as SciPy's pdist returns it. Timedeltas are converted to seconds.
        layout: What the first argument contains: "points", "matrix" or "edges". An edge is
            two cities and an optional cost.
        metric: For points: "euclidean" (the default), "haversine" for latitude and longitude in
            degrees, or one of TSPLIB's types, such as "EUC_2D".
        weight: For a graph, the attribute that has an edge's cost. The default is "weight".
        start: The first city. An int is its index from 0, and a str is its label or its id. In
            a graph, a dict, a list of edges or a matrix with labels, it is the node, the key or
            the label itself. Without `open` or `end`, it only decides which city is listed first.
        end: The last city. The result is an open path, or a round trip if this is also `start`.
        revisit: Allows passing through a city more than once, so that each leg follows the
            shortest path. `Result.walk` has the full route.
        fixed_edges: Pairs of cities that must be adjacent in the tour.
        initial_tour: A tour to start from, as indices from 0. The result is never longer.
        progress: Called with a `Progress` on this thread, up to 20 times a second. If it raises
            StopIteration, the search ends with its best tour. Other exceptions propagate.
        open: Finds an open path, which does not return to its first city.
        bound: Also computes a lower bound on the length of any tour.
        prove: Continues until the tour is proven optimal, to within `Result.tolerance` for
            non-integer distances. If time runs out, the result has the best tour and bound so far.
        time_limit: The limit in seconds, counted from this call. The default algorithm uses it all.
        target: Stops at a tour of this length or shorter.
        generations, evaluations: Stop after this many generations, or evaluated tours.
        stall: Stops after this many consecutive generations without a shorter tour.
        algorithm: The default is "auto". The command `tsp list` shows all algorithms and operators.
        seed: The random seed. The default is 0.
        threads: The number of threads. The default is one per core.
        init, local_search, population, children, selection, tournament_size, crossover,
            representation, mutation, mutation_rate, mutations, survival, crossover_share,
            two_opt_share, or_opt_share, cleanup: The algorithm's operators and parameters.
            Passing one that the chosen algorithm does not use is an error.

    Raises:
        NoTourError: No tour was found that avoids the missing roads. Its `proven` attribute says
            whether it is proven that none exists.
        ValueError: The input or a setting is invalid.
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
    """Solves several problems in parallel, and returns their results in the same order.

    Each result equals what `solve` returns with the same keywords, on any number of threads. A time
    limit applies to each problem separately. If a problem has no tour, or Ctrl-C stops the batch,
    the exception's `results` attribute lists the results of the problems that were started, with
    None for those without a tour.

    Args:
        batch: A b x n x 2 or b x n x 3 array, or a list of any inputs that `solve` accepts.
        matrices: Used instead of `batch`: a b x n x n array, or a list of matrices of any sizes.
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
            # The rows of a single matrix could be mistaken for a batch of condensed matrices.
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
    """Attaches the results so far to the exception, so that a long search is not lost."""
    for name, value in found.items():
        vars(exception).setdefault(name, value)
    return exception
