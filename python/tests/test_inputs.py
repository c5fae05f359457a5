"""Each kind of input gives the problem that was meant."""

import datetime
import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from scipy.spatial.distance import squareform

from tsp_solve import TspWarning, read, solve, solve_many

NAMES = ["Depot", "Mill", "Pier", "Abbey", "Forge", "Well"]
POINTS = np.random.default_rng(0).random((6, 2)) * 100
COSTS = np.random.default_rng(1).integers(10, 100, (6, 6)) * (1 - np.eye(6, dtype=int))
BEST = solve(matrix=COSTS).length
EDGES = [(a, b, int(COSTS[a, b])) for a in range(6) for b in range(6) if a != b]


def nested(costs):
    return pd.DataFrame(costs, NAMES, NAMES).to_dict("index")


def test_a_dict_of_points():
    best = solve(POINTS).length
    for stops in [
        dict(zip(NAMES, POINTS, strict=True)),
        {name: tuple(point) for name, point in zip(NAMES, POINTS.tolist(), strict=True)},
        {name: {"y": y, "x": x, "name": "a"} for name, (x, y) in zip(NAMES, POINTS, strict=True)},
    ]:
        result = solve(stops, start="Pier", end="Pier")
        assert (result.length, result.labels[0]) == (pytest.approx(best), "Pier")
        assert result.labels == [NAMES[city] for city in result.tour]
    for keys in [(0, 1), (0, 1, 2), (1, 2, 3), "123", "ABC", "abcd", ["V1", "V2", "V3"]]:
        stops = dict(zip(keys, POINTS, strict=False))
        assert solve(stops).length == pytest.approx(solve(POINTS[: len(keys)]).length)
    assert solve({7: (0, 0), 0: (3, 0), (1, 2): (3, 4)}, start=0).tour[0] == 1
    with pytest.warns(TspWarning, match="taken for cities"):
        assert solve({"x": (0, 0), "y": (3, 4)}).length == 10
    assert solve({"x": (0, 0), "y": (3, 4)}, layout="points").length == 10
    with pytest.warns(TspWarning, match="taken for cities"):
        solve({"id": [1, 2, 3], "x": [0, 3, 3], "y": [0, 0, 4], "kg": [1, 1, 1]})
    assert solve({"x": {"x": 0, "y": 0}, "b": {"x": 3, "y": 4}}).length == 10


def test_rows_of_small_whole_numbers_do_not_pass_for_the_header_of_a_matrix():
    corners = {"x": [0, 3, 3, 0], "y": [0, 0, 4, 4]}
    assert solve(corners).length == solve(pd.DataFrame(corners)).length == 14
    assert solve(pd.DataFrame(EDGES, columns=["from", "to", "km"])).length == BEST


def test_places_in_dicts():
    lats, lons = (POINTS / 1000 + [59.8, 10.6]).T
    best = solve(np.c_[lats, lons], metric="haversine").length
    frame = pd.DataFrame({"name": NAMES, "lon": lons, "lat": lats})
    for stops in [
        frame.set_index("name").to_dict("index"),
        dict(zip(NAMES, frame[["lon", "lat"]].itertuples(index=False), strict=True)),
        frame.to_dict("records"),
        frame.to_dict("list"),
    ]:
        result = solve(stops, start="Mill")
        assert (result.length, result.unit) == (pytest.approx(best), "km")
        assert result.labels[0] == "Mill"
    with pytest.raises(ValueError, match="columns of a table"):
        solve(frame[["lat", "lon"]].head(3).to_dict())


def test_dicts_of_costs():
    pairs = {(NAMES[a], NAMES[b]): cost for a, b, cost in EDGES}
    graph = nx.DiGraph([(*pair, {"weight": cost}) for pair, cost in pairs.items()])
    rows = dict(zip(NAMES, COSTS, strict=True))
    best = solve(matrix=COSTS, start=2).tour.tolist()
    for result in [
        solve(nested(COSTS), start="Pier"),
        solve(matrix=nested(COSTS), start="Pier"),
        solve(nx.to_dict_of_dicts(graph), start="Pier"),
        solve(pairs, start="Pier"),
        solve(matrix=pairs, start="Pier"),
        solve(matrix=rows, start="Pier"),
        solve(matrix=pd.DataFrame(COSTS, NAMES, NAMES).stack(), start="Pier"),
    ]:
        assert (result.length, result.labels) == (BEST, [NAMES[city] for city in best])
    assert solve({"x": {"y": 3, "z": 4}, "y": {"z": 5}}).length == 12
    assert solve({1: {"1": 0, "2": 5}, 2: {"1": 7, "2": 0}}).length == 12
    assert solve({("a", "b"): 3, ("a", "c"): 4, ("b", "c"): 5}).length == 12


def test_edges_that_could_be_one_way_or_not_get_a_warning():
    ring = {(0, 1): 1, (1, 2): 2, (2, 3): 3, (0, 3): 4}
    with pytest.warns(TspWarning, match="holds both ways"):
        assert solve(ring).length == 10
    with pytest.warns(TspWarning, match=r"\(0, 1\) is one-way"):
        assert solve({**ring, (3, 0): 9}).length == 15


def test_a_layout_settles_what_the_rows_are():
    square = [[0, 3, 4], [3, 0, 5], [4, 5, 0]]
    text = "\n".join(",".join(map(str, row)) for row in square)
    for layout, length in [("points", 17.500327), ("matrix", 12)]:
        for data in [square, np.array(square), pd.DataFrame(square)]:
            assert solve(data, layout=layout).length == pytest.approx(length)
            assert solve_many([data], layout=layout)[0].length == pytest.approx(length)
        assert solve(read(io.StringIO(text), layout=layout)).length == pytest.approx(length)
    for edges in [EDGES, iter(EDGES), np.array(EDGES, dtype=float), pd.DataFrame(EDGES)]:
        assert solve(edges, layout="edges").length == BEST


@pytest.mark.parametrize(
    "names", [list("XYZ"), list("UVWXYZ"), ["lat", "lon", "c", "d"], ["from", "to", "km"]]
)
def test_a_frame_is_a_matrix_whatever_its_cities_are_called(names):
    costs = COSTS[: len(names), : len(names)]
    frame = pd.DataFrame(costs, names, names)
    for data in [frame, frame.iloc[:, ::-1], frame.reset_index(), read(frame)]:
        assert solve(data).length == solve(matrix=costs).length


@pytest.mark.parametrize("names", [NAMES, range(6), range(11, 17)])
def test_coordinates_do_not_hide_a_matrix_beside_them(names):
    points = pd.DataFrame(POINTS, names, ["x", "y"])
    frame = pd.concat([points, pd.DataFrame(COSTS, names, names)], axis=1)
    with pytest.warns(TspWarning, match="may be points.* with layout="):
        assert solve(frame).length == BEST
    assert solve(frame, layout="matrix").length == solve(matrix=frame).length == BEST
    assert solve(frame, layout="points").length == pytest.approx(solve(POINTS).length)


@pytest.mark.parametrize("storage", ["bsr", "coo", "csc", "csr", "dia", "dok", "lil"])
def test_the_padding_of_a_sparse_format_is_no_road(storage):
    for costs in [np.where(COSTS < 80, COSTS, 0), np.triu(np.where(COSTS < 90, COSTS, 0), 1)]:
        cells = scipy.sparse.coo_array(costs)
        matrix = cells.tobsr(blocksize=(2, 3)) if storage == "bsr" else cells.asformat(storage)
        stored = matrix.nnz
        if np.tril(costs).any():
            length = solve(matrix).length
        else:
            costs = costs + costs.T
            with pytest.warns(TspWarning, match="half of the matrix"):
                length = solve(matrix).length
        assert length == solve(matrix=np.where(costs > 0, costs, np.inf)).length
        assert matrix.nnz == stored


def test_timedeltas_count_in_seconds():
    minutes = COSTS.astype("timedelta64[m]")
    frame = pd.DataFrame(minutes.astype("timedelta64[ns]"), NAMES, NAMES)
    for matrix in [minutes, minutes.tolist(), frame, frame.reset_index(), nested(frame)]:
        assert solve(matrix=matrix).length == 60 * BEST
    assert solve(read(frame)).length == 60 * BEST
    closed = np.where(COSTS < 80, minutes, np.timedelta64("NaT"))
    assert (
        solve(matrix=closed).length == 60 * solve(matrix=np.where(COSTS < 80, COSTS, np.inf)).length
    )
    graph = nx.DiGraph((a, b, {"weight": datetime.timedelta(days=cost)}) for a, b, cost in EDGES)
    assert solve(graph).length == 86_400 * BEST
    records = [
        {"from": NAMES[a], "to": NAMES[b], "time": cost}
        for a, b, cost in graph.edges(data="weight")
    ]
    assert solve(records).length == 86_400 * BEST


@pytest.mark.parametrize("heading", ["duration", "travel_time", "drive"])
def test_a_column_of_timedeltas_is_a_duration(heading):
    rows = [(NAMES[a], NAMES[b], cost) for a, b, cost in EDGES]
    edges = pd.DataFrame(rows, columns=["from", "to", "distance"])
    edges[heading] = pd.to_timedelta(edges["distance"] * 1500, unit="ms")
    for frame in [edges, edges.astype({heading: object})]:
        with pytest.warns(TspWarning, match=f"the cost is `{heading}"):
            assert solve(frame).length == 1.5 * BEST
    for cost, length in [(heading, 1.5 * BEST), ("duration", 1.5 * BEST), ("distance", BEST)]:
        assert solve(read(edges, cost=cost)).length == length
    stops = pd.DataFrame({"name": NAMES, "x": POINTS[:, 0], "y": POINTS[:, 1]})
    stops[heading] = edges[heading]
    assert solve(stops).length == pytest.approx(solve(POINTS).length)


def test_a_label_in_another_column_is_pointed_out():
    stops = pd.DataFrame({"name": list("abcdef"), "site": NAMES, "x": POINTS[:, 0], "y": 0})
    with pytest.raises(ValueError, match=r"column `site` has it.*label_column="):
        solve(stops, start="Mill")


def test_every_kind_of_costs_is_checked():
    free = COSTS + COSTS.T
    free[0, 1] = free[1, 0] = 0
    edges = [(a, b, free[a, b]) for a, b, _ in EDGES]
    rows, columns, costs = zip(*edges, strict=True)
    graph = nx.Graph((NAMES[a], NAMES[b], {"weight": cost}) for a, b, cost in edges)
    unnamed = [
        free,
        free.tolist(),
        squareform(free),
        scipy.sparse.coo_array((costs, (rows, columns))),
    ]
    for matrix in unnamed:
        with pytest.warns(TspWarning, match="free road"):
            solve(matrix=matrix)
    for matrix in [pd.DataFrame(free, NAMES, NAMES), nested(free)]:
        with pytest.warns(TspWarning, match="Depot.*Mill.*free road"):
            solve(matrix=matrix)
    # A graph can leave an edge out, so its zeros are meant.
    assert solve(graph).length == solve(edges, layout="edges").length


def test_a_triangle_of_zeros_is_mirrored_in_a_matrix_but_not_in_a_graph():
    half = np.triu(COSTS)
    best = solve(matrix=half + half.T).length
    for matrix in [half, pd.DataFrame(half, NAMES, NAMES), nested(half)]:
        with pytest.warns(TspWarning, match="holds both ways"):
            assert solve(matrix=matrix).length == best
    graph = nx.DiGraph((a, b, {"weight": half[a, b]}) for a, b, _ in EDGES)
    with pytest.warns(TspWarning, match="triangle"):
        assert solve(graph).length < best


def test_features_that_are_passed_for_costs_get_a_warning():
    features = np.random.default_rng(2).random((6, 6))
    frame = pd.DataFrame(features, NAMES, NAMES)
    for matrix in [
        features,
        frame,
        nested(features),
        nx.DiGraph(features),
        scipy.sparse.csr_array(features),
    ]:
        with pytest.warns(TspWarning, match="diagonal"):
            solve(matrix=matrix)


def test_a_far_place_is_named():
    places = dict(zip(NAMES, (POINTS / 1000 + [59.8, 10.6]).tolist(), strict=True))
    places["Forge"] = [0, 0]
    records = {name: {"lat": lat, "lon": lon} for name, (lat, lon) in places.items()}
    for stops in [places, records, pd.DataFrame(places).T, pd.DataFrame(records).T]:
        with pytest.warns(TspWarning, match="Forge"):
            solve(stops, metric="haversine")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: solve({}), "no cities"),
        (lambda: solve({"a": 1, "b": 2}), "expected a dict such as"),
        (lambda: solve({"a": (0, 0), "b": (1, 2, 3)}), "ragged"),
        (lambda: solve(dict(zip("UVWXYZ", COSTS, strict=True))), "matrix="),
        (lambda: solve({("a", "b"): np.nan}), "NaN"),
        (lambda: solve({"a": (0, 0)}, start=0), "no city is called 0"),
        (lambda: solve(POINTS, layout="table"), "'points', 'matrix' or 'edges'"),
        (lambda: solve(matrix=COSTS, layout="points"), "matrix= cannot"),
        (lambda: solve(COSTS, layout="points"), "more coordinates"),
        (lambda: solve(COSTS, layout="edges"), "two cities"),
        (lambda: solve(nx.cycle_graph(3), layout="points"), "cannot be points"),
        (lambda: solve(solve(POINTS).problem, layout="points"), r"layout= to read\(\)"),
        (lambda: solve_many({"a": (0, 0)}), "for one, call solve"),
    ],
)
def test_bad_input_is_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
