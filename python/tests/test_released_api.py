"""The Python interface of release 9dded15. If a test here fails, a user's program would too."""

import dataclasses
import inspect
import io
import json
import pickle
import subprocess
import sys
from collections.abc import Callable
from importlib import metadata, resources
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.spatial.distance import pdist, squareform

import tsp_solve
from tsp_solve import NoTourError, Problem, Progress, Result, TspWarning, read, solve, solve_many

RECTANGLE = [[0, 0], [3, 4], [3, 0], [0, 4]]
DISTANCES = squareform(pdist(RECTANGLE))
POINTS = np.random.default_rng(0).random((40, 2))
STOPS = "key,who,a,b,c\n7,Mill,50.1,8.2,1\n8,Pier,50.3,8.4,2\n9,Inn,50.2,8.1,5\n"
WORKBOOK = Path(__file__).parents[2] / "crates/tsp-cli/tests/cases/form-workbook.xlsx"

# Every setting, in groups that go together.
SETTINGS: list[dict[str, Any]] = [
    {"algorithm": "ga", "seed": 3, "threads": 1, "generations": 3, "evaluations": 900, "stall": 9},
    {"algorithm": "ga", "generations": 3, "target": 0.5, "init": "greedy", "local_search": "lk"},
    {"algorithm": "ga", "generations": 3, "population": 6, "children": 2, "survival": "truncation"},
    {"algorithm": "ga", "generations": 3, "selection": "tournament", "tournament_size": 2},
    {"algorithm": "ga", "generations": 3, "mutation": "swap", "mutation_rate": 0.5, "mutations": 2},
    {"algorithm": "ga", "generations": 3, "crossover": "opx", "representation": "ordinal"},
    {"algorithm": "hga", "generations": 3, "crossover_share": 0.4, "two_opt_share": 0.2},
    {"algorithm": "hga", "generations": 3, "or_opt_share": 0.1},
    {"algorithm": "cleanup-ga", "generations": 3, "cleanup": False},
    {"algorithm": "auto", "open": True, "bound": True, "prove": True, "time_limit": 600},
]


def star() -> "nx.Graph[str]":
    """It has no tour, unless the hub may be passed again."""
    return nx.Graph([("hub", spoke, {"km": 2}) for spoke in "abc"])


def test_the_package_keeps_its_names() -> None:
    names = "NoTourError Problem Progress Result TspWarning __version__ read solve solve_many"
    assert set(names.split()) <= set(tsp_solve.__all__)
    assert tsp_solve.__version__ == metadata.version("tsp-solve")
    assert resources.files(tsp_solve).joinpath("py.typed").is_file()
    # A pickle names its classes by their module.
    for kind in (NoTourError, Problem, Progress, Result, TspWarning):
        assert kind.__module__ == "tsp_solve"


@pytest.mark.parametrize(
    ("function", "first", "none_by_default"),
    [
        (solve, "points", "points matrix metric weight start end"),
        (solve, "points", "fixed_edges initial_tour progress"),
        (solve_many, "batch", "batch matrices metric weight start end"),
        (read, "source", ""),
    ],
)
def test_parameters_keep_their_places_and_defaults(
    function: Callable[..., object], first: str, none_by_default: str
) -> None:
    parameters = inspect.signature(function).parameters
    assert next(iter(parameters)) == first
    assert parameters[first].kind is inspect.Parameter.POSITIONAL_OR_KEYWORD
    assert all(parameters[name].default is None for name in none_by_default.split())


@pytest.mark.parametrize("settings", SETTINGS)
def test_every_setting_is_a_keyword_and_none_is_its_default(settings: dict[str, Any]) -> None:
    one, [of_batch] = solve(POINTS[:12], **settings), solve_many([POINTS[:12]], **settings)
    assert (one.algorithm, one.length) == (settings["algorithm"], of_batch.length)
    assert solve(RECTANGLE, **dict.fromkeys(settings)).length == 14


def test_every_kind_of_input_is_taken(tmp_path: Path) -> None:
    frame = pd.DataFrame(RECTANGLE, columns=["x", "y"])
    path = tmp_path / "points.csv"
    frame.to_csv(path, index=False)
    files = [path, str(path), io.BytesIO(path.read_bytes()), io.StringIO(path.read_text()), frame]
    inputs = [RECTANGLE, np.array(RECTANGLE), np.pad(RECTANGLE, [(0, 0), (0, 1)]), frame, path]
    inputs += [str(path), nx.from_numpy_array(DISTANCES), sparse.csr_matrix(DISTANCES)]
    inputs += [read(source=file) for file in files]
    assert {solve(points=it).length for it in inputs} == {14}
    assert [result.length for result in solve_many(batch=inputs)] == [14] * len(inputs)
    assert solve_many(np.array([RECTANGLE[:2]]), metric="MAN_2D")[0].length == 14

    matrices = [DISTANCES, DISTANCES.tolist(), pdist(RECTANGLE), pd.DataFrame(DISTANCES)]
    matrices += [sparse.csr_matrix(DISTANCES)]
    assert {solve(matrix=it).length for it in matrices} == {14}
    assert {result.length for result in solve_many(matrices=matrices)} == {14}


def test_the_keywords_that_shape_the_problem_keep_their_meaning() -> None:
    assert solve([[0, 0], [3, 4]], metric="MAX_2D").length == 8
    assert solve(RECTANGLE, fixed_edges=[(0, 1)]).length == 16
    for path in [solve(RECTANGLE, start=1, end=2), *solve_many([RECTANGLE], start=1, end=2)]:
        assert (path.open, path.tour.tolist()) == (True, [1, 3, 0, 2])
    keywords = {"weight": "km", "revisit": True, "start": "hub"}
    for result in [solve(star(), **keywords), *solve_many([star()], **keywords)]:
        assert (result.length, result.labels[0], len(result.walk)) == (12, "hub", 7)
    unchanged = solve(RECTANGLE, initial_tour=[0, 1, 2, 3], algorithm="local", local_search="none")
    assert unchanged.length == 18


def test_every_option_of_read_is_a_keyword() -> None:
    columns = {"label_column": "who", "id_column": 1, "header": True, "decimal_mark": "point"}
    axes = {"x_column": "a", "y_column": "b", "z_column": 5}
    space = read(io.StringIO(STOPS), metric="euclidean", **axes, **columns)
    globe = read(io.StringIO(STOPS), lat_column="a", lon_column="b", metric="haversine", **columns)
    for problem in (space, globe):
        assert isinstance(problem, Problem)
        assert (len(problem), problem.labels) == (3, ["Mill", "Pier", "Inn"])
        assert problem.notes and all(isinstance(note, str) for note in problem.notes)
    assert (solve(space).unit, solve(globe).unit) == (None, "km")
    edges = io.StringIO("a,b,c\nMill,Pier,4\nPier,Inn,3\nInn,Mill,5\n")
    assert solve(read(edges, from_column="a", to_column="b", cost="c", directed=True)).length == 12
    assert len(read(WORKBOOK, sheet=1)) == 9


def test_a_result_keeps_its_attributes(tmp_path: Path) -> None:
    result = pickle.loads(pickle.dumps(solve(RECTANGLE, metric="EUC_2D", bound=True, seed=4)))
    assert isinstance(result, Result) and isinstance(result.problem, Problem)
    fields = "tour length open stop_reason lower_bound tolerance algorithm seed seconds"
    fields += " generations evaluations problem"
    assert [field.name for field in dataclasses.fields(result)][:12] == fields.split()
    assert result.tour.dtype == np.int64 and type(result.length) is int
    assert (result.length, result.lower_bound, result.tolerance) == (14, 14, 0)
    assert (result.open, result.stop_reason) == (False, "optimal")
    assert (result.algorithm, result.seed, result.unit) == ("auto", 4, None)
    assert isinstance(result.seconds, float)
    assert isinstance(result.generations, int) and isinstance(result.evaluations, int)
    assert result.labels == result.tour.tolist()
    assert result.walk.tolist() == [*result.tour, 0]
    columns = ("generation", "evaluations", "seconds", "best", "mean", "diversity")
    assert result.history.dtype.names[:6] == columns and result.history["best"][-1] == 14
    assert "<svg" in result._repr_svg_()
    result.write(path=tmp_path / "tour.json")
    assert json.loads((tmp_path / "tour.json").read_text())["length"] == 14


@pytest.mark.parametrize(
    "extension", ["csv", "tsv", "json", "geojson", "gpx", "kml", "svg", "tour"]
)
def test_a_result_is_written_in_every_format(extension: str, tmp_path: Path) -> None:
    path = tmp_path / f"route.{extension}"
    solve([[50.1, 8.2], [50.3, 8.4], [50.2, 8.1]], metric="haversine").write(str(path))
    assert path.stat().st_size > 0


def test_progress_keeps_its_fields_and_its_exceptions_carry_the_result() -> None:
    made = Progress(np.arange(3), 1.5, 2.5, 3, 4)
    assert (len(made.tour), made.length, made.seconds) == (3, 1.5, 2.5)
    assert (made.generations, made.evaluations) == (3, 4)

    def raising(exception: type[BaseException]) -> Result:
        def watch(progress: Progress) -> None:
            assert isinstance(progress, Progress) and len(progress.tour) == len(POINTS)
            raise exception

        return solve(POINTS, algorithm="clk", target=0.0, progress=watch)

    assert raising(StopIteration).stop_reason == "interrupted"
    with pytest.raises(KeyboardInterrupt) as raised:
        raising(KeyboardInterrupt)
    assert isinstance(raised.value.result, Result)


def test_exceptions_and_warnings_keep_their_classes(tmp_path: Path) -> None:
    assert issubclass(NoTourError, ValueError) and issubclass(TspWarning, UserWarning)
    assert str(pickle.loads(pickle.dumps(NoTourError("no way")))) == "no way"
    with pytest.raises(NoTourError):
        solve(star(), weight="km")
    with pytest.raises(NoTourError) as raised:
        solve_many([nx.Graph(star().edges), RECTANGLE])
    assert [result and result.length for result in raised.value.results] == [None, 14]
    with pytest.raises(ValueError):
        solve(RECTANGLE, algorithm="annealing")
    with pytest.raises(TypeError):
        solve(RECTANGLE, colour="red")
    with pytest.raises(FileNotFoundError):
        read(tmp_path / "absent.csv")
    with pytest.warns(TspWarning):
        read(io.StringIO("from,to,cost\na,b,4\nb,c,3\nc,a,5\n"))


def test_the_command_is_installed_and_runs_as_a_module() -> None:
    assert "tsp" in metadata.distribution("tsp-solve").entry_points.names
    command = [sys.executable, "-m", "tsp_solve", "--version"]
    assert subprocess.check_output(command, text=True).split() == ["tsp", tsp_solve.__version__]
