"""Threads, signals, other processes and the command."""

import inspect
import json
import multiprocessing
import pickle
import re
import signal
import subprocess
import sys
import sysconfig
import threading
import typing
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import tsp_solve
from tsp_solve import solve, solve_many
from tsp_solve._keywords import ReadOptions, Settings

POINTS = np.random.default_rng(0).random((200, 2))
# No tour is this short, so only something else can end the search.
ENDLESS = {"target": 0.0}
TSP = Path(sysconfig.get_path("scripts")) / "tsp"


def test_a_callback_runs_on_the_callers_thread_and_can_stop_the_search():
    seen = []

    def watch(progress):
        seen.append((threading.get_ident(), len(progress.tour)))
        if len(seen) == 3:
            raise StopIteration

    assert solve(POINTS, progress=watch, **ENDLESS).stop_reason == "interrupted"
    assert seen == [(threading.get_ident(), 200)] * 3


def test_an_exception_in_a_callback_comes_through():
    with pytest.raises(ZeroDivisionError) as raised:
        solve(POINTS, progress=lambda _: 1 / 0, **ENDLESS)
    assert len(raised.value.result.tour) == 200


@pytest.mark.parametrize("search", [solve, lambda points, **it: solve_many([points] * 9, **it)])
def test_other_threads_run_and_ctrl_c_stops_a_search(search):
    # A job in the background begins with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # The timer's thread needs the GIL to send the signal.
    threading.Timer(1, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt) as raised:
        search(POINTS, **ENDLESS)
    result = getattr(raised.value, "result", None) or raised.value.results[0]
    assert result.stop_reason == "interrupted"


def test_a_result_pickles_with_all_that_it_writes(tmp_path):
    stops = pd.DataFrame({"name": ["a", "b"], "lat": [1.5, 2], "lon": [3, 4], "kg": [5, 6]})
    result = solve(stops)
    copy = pickle.loads(pickle.dumps(result))
    assert (copy.length, copy.labels, copy.unit) == (result.length, ["a", "b"], "km")
    for name, it in [("a.csv", result), ("b.csv", copy)]:
        it.write(tmp_path / name)
    assert (tmp_path / "a.csv").read_text() == (tmp_path / "b.csv").read_text()


def every_kind_of_work():
    costs = np.random.default_rng(1).integers(1, 99, (12, 12))
    np.fill_diagonal(costs, 0)
    sizes = [solve(POINTS[:cities]) for cities in [3, 10, 16, 17, 200]]
    others = [
        solve(POINTS[:9] * 999, metric="EUC_2D", bound=True),
        solve(POINTS[:12], open=True, initial_tour=range(12)),
        solve(matrix=costs, revisit=True),
        solve(matrix=np.where(costs < 60, costs, np.inf)),
        *solve_many([POINTS[:30]] * 2),
    ]
    return [pickle.loads(pickle.dumps(result)).length for result in sizes + others]


@pytest.mark.skipif(sys.platform != "linux", reason="forking is usual on Linux alone")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_worker_solves_after_its_parent_has():
    expected = every_kind_of_work()
    receiver, sender = multiprocessing.Pipe()
    context = multiprocessing.get_context("fork")
    worker = context.Process(target=lambda: sender.send(every_kind_of_work()), daemon=True)
    worker.start()
    assert receiver.poll(120), "the worker hangs"
    assert receiver.recv() == expected


def test_the_command_is_installed(tmp_path):
    np.save(tmp_path / "a.npy", POINTS)
    run = subprocess.run([TSP, "solve", tmp_path / "a.npy", "--json"], capture_output=True)
    assert json.loads(run.stdout)["length"] == solve(POINTS).length
    assert subprocess.run([TSP, "solve", tmp_path / "none"], capture_output=True).returncode == 2


def test_every_setting_of_the_command_is_a_keyword():
    usage = subprocess.run([TSP, "solve", "--help"], capture_output=True, text=True).stdout
    flags = {flag.replace("-", "_") for flag in re.findall(r"^ +(?:-\w, )?--([\w-]+)", usage, re.M)}
    keywords = {*Settings.__annotations__, *ReadOptions.__annotations__, *solve.__kwdefaults__}
    of_the_process = {"help", "verbose", "json", "config", "mpi", "output", "trace", "plot"}
    assert flags - keywords == of_the_process | {"checkpoint", "checkpoint_interval", "resume"}
    assert set(Settings.__annotations__) <= flags


def test_all_public_annotations_can_be_evaluated():
    items = [getattr(tsp_solve, name) for name in tsp_solve.__all__ if name != "__version__"]
    for member in [it for item in filter(inspect.isclass, items) for it in vars(item).values()]:
        function = getattr(member, "fget", getattr(member, "func", member))
        items += [function] if inspect.isfunction(function) else []
    hints = {item: typing.get_type_hints(item) for item in items}
    assert hints[solve]["return"] is tsp_solve.Result
    assert hints[tsp_solve.Result]["problem"] is tsp_solve.Problem
