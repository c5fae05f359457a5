"""Races the package against other Python solvers, for the tables of docs/python-performance.md.

It needs `pip install fast-tsp elkai ortools python-tsp`. Each peer runs in a process of its own,
and tsp_solve then gets the time that the peer took, on one thread.
"""

import argparse
import multiprocessing
import time
import timeit
from collections.abc import Callable
from multiprocessing.connection import Connection

import numpy as np
from numpy.typing import NDArray

import tsp_solve

Array = NDArray[np.int64]
Peer = Callable[[Array, Array | None], Callable[[], list[int]]]

# fast-tsp takes distances up to 65,535.
SIDE = 40_000
# The time limit of the peers that need one.
SECONDS = 2
PATIENCE = 40


class CannotRunError(Exception):
    pass


def fast_tsp(costs: Array, points: Array | None) -> Callable[[], list[int]]:
    import fast_tsp

    if points is None:
        raise CannotRunError("symmetric only")
    return lambda: fast_tsp.find_tour(costs, SECONDS)


def elkai(costs: Array, points: Array | None) -> Callable[[], list[int]]:
    import elkai

    # Its default of ten runs would not end in time on the larger instances.
    runs = 10 if len(costs) <= 100 else 1
    if points is None:
        rows = costs.tolist()
        return lambda: elkai.DistanceMatrix(rows).solve_tsp(runs)[:-1]
    cities = {str(city): tuple(point) for city, point in enumerate(points.tolist())}
    return lambda: [int(city) for city in elkai.Coordinates2D(cities).solve_tsp(runs)[:-1]]


def or_tools(costs: Array, _: Array | None) -> Callable[[], list[int]]:
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    rows = costs.tolist()

    def search() -> list[int]:
        manager = pywrapcp.RoutingIndexManager(len(rows), 1, 0)
        model = pywrapcp.RoutingModel(manager)
        model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(rows))
        settings = pywrapcp.DefaultRoutingSearchParameters()
        guided = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
        settings.local_search_metaheuristic = guided
        settings.time_limit.seconds = SECONDS if len(rows) <= 1000 else 10 * SECONDS
        solution = model.SolveWithParameters(settings)
        if solution is None:
            raise CannotRunError("no tour in its time")
        tour, index = [], model.Start(0)
        while not model.IsEnd(index):
            tour.append(manager.IndexToNode(index))
            index = solution.Value(model.NextVar(index))
        return tour

    return search


def python_tsp(costs: Array, _: Array | None) -> Callable[[], list[int]]:
    from python_tsp.heuristics import solve_tsp_local_search

    return lambda: solve_tsp_local_search(costs, max_processing_time=SECONDS)[0]


PEERS: dict[str, Peer] = {
    "fast-tsp": fast_tsp,
    "elkai": elkai,
    "OR-Tools": or_tools,
    "python-tsp": python_tsp,
}


def distances(points: Array) -> Array:
    rows = [np.floor(np.hypot(*(points - point).T) + 0.5).astype(np.int64) for point in points]
    return np.array(rows)


def length(costs: Array, tour: list[int] | Array) -> int:
    assert sorted(tour) == list(range(len(costs)))
    return int(costs[tour, np.roll(tour, -1)].sum())


def run_peer(peer: Peer, costs: Array, points: Array | None, pipe: Connection) -> None:
    try:
        search = peer(costs, points)
        began = time.perf_counter()
        tour = search()
        pipe.send((tour, time.perf_counter() - began))
    except CannotRunError as reason:
        pipe.send(str(reason))


def cell(peer: Peer, costs: Array, points: Array | None) -> str:
    receiver, sender = multiprocessing.Pipe()
    process = multiprocessing.Process(target=run_peer, args=(peer, costs, points, sender))
    process.start()
    answer = receiver.recv() if receiver.poll(PATIENCE) else f"no tour in {PATIENCE} s"
    process.kill()
    process.join()
    if isinstance(answer, str):
        return answer
    tour, seconds = answer
    if points is None:
        ours = tsp_solve.solve(matrix=costs, time_limit=seconds, threads=1)
    else:
        ours = tsp_solve.solve(points, metric="EUC_2D", time_limit=seconds, threads=1)
    excess = 100 * (length(costs, tour) / length(costs, ours.tour) - 1)
    is_late = ours.seconds > 1.1 * seconds + 0.01
    return f"{excess:+,.2f}% in {seconds:.2g} s" + f" (we took {ours.seconds:.2g})" * is_late


def race(sizes: list[int]) -> None:
    print("| input | cities |", " | ".join(PEERS), "|")
    print("| --- | ---: |", " ---: |" * len(PEERS))
    for kind in ["uniform points", "one-way matrix"]:
        for cities in sizes:
            random = np.random.default_rng(cities)
            points = random.integers(0, SIDE, (cities, 2)) if kind == "uniform points" else None
            if points is None:
                costs = random.integers(1, SIDE, (cities, cities))
                np.fill_diagonal(costs, 0)
            else:
                costs = distances(points)
            cells = [cell(peer, costs, points) for peer in PEERS.values()]
            print(f"| {kind} | {cities:,} |", " | ".join(cells), "|", flush=True)


def batches(count: int) -> None:
    batch = np.random.default_rng(0).integers(0, SIDE, (count, 100, 2))
    print("\n| solver | seconds | mean length |\n| --- | ---: | ---: |")
    for threads in [1, 2]:
        began = time.perf_counter()
        results = tsp_solve.solve_many(batch, metric="EUC_2D", threads=threads)
        seconds = time.perf_counter() - began
        mean = np.mean([result.length for result in results])
        print(f"| `solve_many`, threads={threads} | {seconds:.2f} | {mean:,.1f} |", flush=True)
    costs = [distances(points) for points in batch]
    began = time.perf_counter()
    tours = [elkai(matrix, points)() for matrix, points in zip(costs, batch, strict=True)]
    seconds = time.perf_counter() - began
    mean = np.mean([length(matrix, tour) for matrix, tour in zip(costs, tours, strict=True)])
    print(f"| elkai | {seconds:.2f} | {mean:,.1f} |")


def overhead() -> None:
    points = np.random.default_rng(0).random((10, 2))
    seconds = min(timeit.repeat(lambda: tsp_solve.solve(points), number=1000, repeat=5)) / 1000
    print(f"\nA whole call on 10 cities takes {1e6 * seconds:.0f} microseconds.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="*", default=[20, 100, 1000, 10_000])
    parser.add_argument("--batch", type=int, default=1000, help="instances of 100 cities")
    arguments = parser.parse_args()
    race(arguments.sizes)
    batches(arguments.batch)
    overhead()
