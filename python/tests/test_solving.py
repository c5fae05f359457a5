"""Answers, against brute force."""

import itertools
import math
import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from scipy.spatial.distance import pdist, squareform

import tsp_solve
from tsp_solve import NoTourError, TspWarning, solve, solve_many

POINTS = np.random.default_rng(0).random((8, 2)) * 100
COSTS = np.random.default_rng(1).integers(1, 100, (8, 8))
np.fill_diagonal(COSTS, 0)


def length(costs, tour, is_open=False):
    stops = list(tour) if is_open else [*tour, tour[0]]
    return sum(costs[a, b] for a, b in itertools.pairwise(stops))


def shortest(costs, is_open=False, allows=lambda tour: True):
    tours = filter(allows, itertools.permutations(range(len(costs))))
    return min(length(costs, tour, is_open) for tour in tours if is_open or tour[0] == 0)


def test_points_in_any_layout():
    costs = squareform(pdist(POINTS))
    best = shortest(costs)
    wide = np.repeat(np.repeat(POINTS, 2, axis=0), 3, axis=1)
    for points in [
        POINTS,
        POINTS.tolist(),
        np.asfortranarray(POINTS),
        wide[::2, ::3],
        POINTS.astype(">f8"),
        np.c_[POINTS, np.ones(8)],
        zip(*POINTS.T, strict=True),
        pd.DataFrame(POINTS),
        pd.DataFrame(POINTS, columns=[2020, 2021]),
        pd.DataFrame(POINTS, columns=["east", "north"]),
        pd.DataFrame({"id": range(10, 18), "y": POINTS[:, 1], "x": POINTS[:, 0]}),
    ]:
        result = solve(points)
        assert result.length == pytest.approx(best) == length(costs, result.tour)
        assert result.stop_reason == "optimal"


@pytest.mark.parametrize("kind", ["i8", "u1", ">i4", "u8", "f2", "f4", "f8", "O"])
def test_a_one_way_matrix_of_any_type_and_order(kind):
    for matrix in [COSTS.astype(kind), np.asfortranarray(COSTS.astype(kind))]:
        result = solve(matrix=matrix)
        assert result.length == length(COSTS, result.tour) == shortest(COSTS)
    reverse = COSTS.astype(kind)[::-1, ::-1]
    assert length(COSTS[::-1, ::-1], solve(matrix=reverse).tour) == shortest(COSTS)


def test_whole_costs_stay_exact():
    assert (
        solve(matrix=np.where(COSTS > 0, COSTS + 2**53, 0)).length
        == int(shortest(COSTS)) + 8 * 2**53
    )


def test_a_proof_ends_with_the_bound_at_the_length():
    points = np.random.default_rng(0).random((40, 2))
    proven = solve(points, prove=True)
    assert (proven.stop_reason, proven.lower_bound) == ("optimal", proven.length)
    assert proven.length <= solve(points).length
    assert 0 < proven.tolerance <= 1e-9 * proven.length


def test_ends_fixed_edges_and_bounds():
    path = solve(matrix=COSTS, start=3, end=-1)
    assert path.open and (path.tour[0], path.tour[-1]) == (3, 7)
    assert path.length == shortest(COSTS, True, lambda tour: (tour[0], tour[-1]) == (3, 7))
    fixed = solve(matrix=COSTS, fixed_edges=np.array([[0, 5]]), bound=True)
    assert fixed.lower_bound == fixed.length == shortest(COSTS, False, lambda tour: tour[1] == 5)


def test_an_initial_tour_is_never_made_longer():
    points = np.random.default_rng(2).random((300, 2))
    best = solve(points)
    assert solve(points, initial_tour=best.tour, time_limit=0).length <= best.length


def test_a_limit_that_leaves_no_time_to_search_gets_a_warning():
    costs = squareform(pdist(np.random.default_rng(2).random((300, 2))))
    for keywords in [{"time_limit": 0}, {"time_limit": 1e-9, "initial_tour": range(300)}]:
        with pytest.warns(TspWarning, match="no time to search"):
            assert solve(matrix=costs, **keywords).stop_reason == "time_limit"


def test_an_end_at_the_start_makes_a_round_trip():
    result = solve(matrix=COSTS, start=7, end=-1)
    assert (result.open, result.tour[0], result.length) == (False, 7, shortest(COSTS))


def test_no_tour_says_whether_it_is_proven():
    def stop(_):
        raise StopIteration

    # It has no tour, and no quick proof of that.
    hard = nx.Graph(
        edge
        for i in range(41)
        for edge in [(i, (i + 1) % 41), (i, 41 + i), (41 + i, 41 + (i + 2) % 41)]
    )
    for call, is_proven in [
        (lambda: solve(nx.star_graph(3)), True),
        (lambda: solve(matrix=np.full((3, 3), np.inf)), True),
        (lambda: solve_many([nx.cycle_graph(3), nx.star_graph(3)]), True),
        (lambda: solve(hard, time_limit=0), False),
        (lambda: solve(hard, time_limit=600, progress=stop), False),
        (lambda: solve_many([hard], time_limit=0), False),
    ]:
        with pytest.raises(NoTourError) as raised:
            call()
        copy = pickle.loads(pickle.dumps(raised.value))
        assert copy.proven is raised.value.proven is is_proven
        assert str(copy) == str(raised.value)
    with pytest.raises(ZeroDivisionError) as raised:
        solve(hard, time_limit=600, progress=lambda _: 1 / 0)
    assert raised.value.result is None


def test_places_in_either_order_of_columns():
    quarter = math.pi / 2 * 6371.0088
    assert solve([[0, 0], [0, 90], [90, 0]], metric="haversine").length == pytest.approx(
        3 * quarter
    )
    frame = pd.DataFrame({"lon": [0, 120, 0], "lat": [0, 0, 90]}, index=["a", "#b", "c"])
    result = solve(frame, start="#b")
    assert (result.length, result.labels[0]) == (pytest.approx(10 / 3 * quarter), "#b")


def test_a_frame_with_unknown_headings_is_points_with_its_index_for_labels():
    frame = pd.DataFrame({"a": [1, 2, 3, 4], "b": [2, 3, 4, 1], "c": [5, 6, 7, 8]}, list("uvwx"))
    with pytest.warns(TspWarning, match="taken for x, y and z"):
        result = solve(frame, start="w")
    assert (result.length, result.labels[0]) == (solve(frame.to_numpy()).length, "w")
    numbered = pd.DataFrame({"x": [0, 1, 5], "y": [3, 2, 7]}, index=[30, 20, 10])
    assert solve(numbered, start="20").labels[0] == solve(numbered, start=1).labels[0] == 20


def test_scipy_and_frames_as_matrices():
    assert solve(matrix=pdist(POINTS)).length == pytest.approx(solve(POINTS).length)
    roads = np.where(COSTS < 70, COSTS, np.inf)
    best = shortest(roads)
    assert solve(matrix=roads).length == best
    assert solve(matrix=scipy.sparse.csc_array(np.where(COSTS < 70, COSTS, 0))).length == best
    frame = pd.DataFrame(COSTS, index=list("abcdefgh"), columns=list("abcdefgh"))
    result = solve(matrix=frame[list("hgfedcba")], start="c")
    assert (result.length, result.labels[0]) == (shortest(COSTS), "c")
    as_read = pd.DataFrame(COSTS, index=range(1, 9), columns=list("12345678")).iloc[:, ::-1]
    assert solve(matrix=as_read).length == shortest(COSTS)


def test_graphs_and_revisits():
    star = nx.Graph([(3, 1, {"weight": 2}), (3, 0, {"weight": 5}), (3, 2, {"weight": 1})])
    with pytest.raises(NoTourError, match="revisit=True"):
        solve(star)
    result = solve(star, revisit=True, start=1)
    assert result.labels == result.tour.tolist()
    assert nx.path_weight(star, result.walk.tolist(), "weight") == result.length == 16
    assert solve_many([star], revisit=True, start=1)[0].walk.tolist() == result.walk.tolist()
    ring = nx.DiGraph([("a", (0, 1), {"km": 1.5}), ((0, 1), 7, {"km": 1}), (7, "a", {"km": 1})])
    assert solve(ring, weight="km", start=7).labels == [7, "a", (0, 1)]
    with pytest.warns(TspWarning, match="each edge costs 1"):
        assert solve(ring).length == 3


def test_files_in_and_out(tmp_path):
    (tmp_path / "a.csv").write_text("name,N,E,kg\nDepot,59.8,10.6,1\nMill,59.9,10.8,2\n")
    problem = tsp_solve.read(tmp_path / "a.csv", lat_column="N", lon_column=3)
    solve(problem, start="Mill").write(tmp_path / "b.csv")
    assert pd.read_csv(tmp_path / "b.csv")["kg"].tolist() == [2, 1]
    assert solve(problem)._repr_svg_().startswith("<svg")
    assert solve(matrix=COSTS)._repr_svg_() is None
    with pytest.raises(FileNotFoundError):
        tsp_solve.read(tmp_path / "none.csv")
    for name in ["b.sol", "b.xlsx"]:
        with pytest.raises(ValueError, match="extension must be one of"):
            solve(problem).write(tmp_path / name)


def test_history_has_each_generation():
    result = solve(POINTS, algorithm="ga", crossover="ox", generations=2e1, seed=np.int64(1))
    assert result.history["generation"][-1] == 20
    assert (np.diff(result.history["best"]) <= 0).all()
    assert result.history["best"][-1] == pytest.approx(result.length)


def test_a_batch_gives_what_single_calls_do_on_any_number_of_threads():
    random = np.random.default_rng(3)
    batch = [random.random((cities, 2)) for cities in [60, 1, 25, 9, 40]]
    alone = [solve(points, seed=4).tour.tolist() for points in batch]
    for threads in [1, 2, 7]:
        assert [it.tour.tolist() for it in solve_many(batch, seed=4, threads=threads)] == alone
    assert solve_many([]) == []
    with pytest.raises(NoTourError, match="problem 1") as raised:
        solve_many(matrices=[COSTS, np.full((3, 3), np.inf)])
    assert raised.value.results[0].length == shortest(COSTS)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: solve([[0, 0], [1, math.nan]]), "row 1 has NaN"),
        (lambda: solve(matrix=[[0, 1], [math.nan, 0]]), "row 1 has NaN"),
        (lambda: solve([[0, 0], [1]]), "ragged"),
        (lambda: solve([["a", "b"]]), "real numbers"),
        (lambda: solve([]), "no cities"),
        (lambda: solve(COSTS), "matrix="),
        (lambda: solve(pd.DataFrame(COSTS)), "matrix="),
        (lambda: solve(POINTS.T), "transpose"),
        (lambda: solve(matrix=POINTS), "square"),
        (lambda: solve(matrix=COSTS, metric="haversine"), "for points"),
        (lambda: solve(POINTS, timelimit=1), "time_limit"),
        (lambda: solve(POINTS, time_limit=math.nan), "finite"),
        (lambda: solve(pd.DataFrame({"x": [0, math.nan, 1], "y": [0, math.nan, 2]})), "NaN"),
        (lambda: solve(pd.DataFrame({"x": [0, math.nan, 1], "y": [0, 1, 2]})), "row 1: x"),
        (
            lambda: solve(matrix=pd.DataFrame([[0, 1], [1, 0]], list("ab"), list("ac"))),
            "same labels",
        ),
        (lambda: solve(nx.Graph([(1, 2, {"weight": math.nan})])), r"edge \(1, 2\)"),
        (lambda: solve_many(matrices=COSTS[:6, :6]), "for one, call solve"),
        (lambda: solve_many(matrices=COSTS[:6, :6].tolist()), "for one, call solve"),
        (lambda: solve(POINTS, seed=-1), "seed=-1"),
        (lambda: solve(POINTS, algorithm="best"), "the choices are"),
        (lambda: solve(POINTS, mutation_rate=0.5), "mutation_rate"),
        (lambda: solve(POINTS, start=8), "no index 8"),
        (lambda: solve(POINTS, start=1.0), "an index or a label"),
        (lambda: solve(POINTS, fixed_edges=[(0, 1), (0, 2), (0, 3)]), "index 0"),
        (lambda: solve(POINTS, initial_tour=range(1, 9)), "from 0"),
        (lambda: solve(POINTS + 100, metric="haversine"), "latitude"),
        (lambda: solve_many(POINTS), "for one, call solve"),
        (lambda: solve(), "either"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        call()


def test_doubts_are_warnings_from_the_callers_line():
    with pytest.warns(TspWarning, match="look like degrees") as caught:
        solve(POINTS / 1000 + [59.8, 10.6])
    assert caught[0].filename == __file__
    with pytest.warns(TspWarning, match="in an array, inf"):
        solve(matrix=np.where(COSTS < 70, COSTS, 0))
