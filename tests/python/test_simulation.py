"""Stepping a run from Python."""

import gc
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest

import wdmsweep
from helpers import ROOT, study, table, wdm, write
from wdmsweep import Simulation

FORMATS = {"far": {"bits": 1, "km": 5000}, "near": {"bits": 4, "km": 1100}}


def script(path):
    return subprocess.run([sys.executable, ROOT / path], check=True, capture_output=True,
                          text=True).stdout


@pytest.mark.parametrize("parameters", [{}, {
    "protection": "node_disjoint", "conversion": {"central": 3}, "unidirectional_ratio": 0.3,
    "fibers": 1}, {
        "protection": "link_disjoint", "backup": "shared", "fibers": 1, "load": 60, "cuts": 1}, {
            "model": "offline", "effort": 10**6, "fibers": 1, "requests": 300}, {
                "network": "nsfnet_deeprmsa", "bit_rates": {100: 1, 40: 2}, "modulations": FORMATS,
                "slots": 40, "load": 40, "model": "least_spectrum", "assignment": "random"}],
                         ids=str)
def test_accepting_each_suggestion_reproduces_the_run(parameters):
    parameters = {"network": "kl", "seed": 5, **parameters}
    sim = Simulation(**parameters)
    for _ in sim:
        sim.accept(sim.suggest())
    stored = wdmsweep.run({"matrix": parameters}).runs.iloc[0]
    np.testing.assert_equal(sim.measures, {name: stored[name] for name in sim.measures})
    assert sim.measures["blocking"] > 0


def test_a_loop_over_fixed_paths_is_ksp_and_so_is_the_example_agent():
    sim = Simulation(network="nsfnet", fibers=1, load=70, requests=5000, seed=3,
                     assignment="first_fit")
    for request in sim:
        if path := next((p for p in sim.paths(request, k=3) if sim.viable(p)), None):
            assert (path[0], path[-1]) == (request.source, request.target)
            sim.accept(list(path))
    wdm(
        "run",
        study(
            "network: nsfnet, fibers: 1, load: 70, requests: 5000, seed: 3, model: ksp, "
            "assignment: first_fit"
        ))
    assert sim.measures["blocking"] == table("study.h5").blocking.item() > 0
    assert script("docs/examples/environment.py") == f"blocking {sim.measures['blocking']}\n"


def test_stepping_imports_no_other_package():
    assert script("tests/python/step_alone.py") == "same run\n"


def triangle(**parameters):
    write("list.csv", "source,target\na,c\na,c\n")
    return Simulation(network=nx.Graph(["ab", "bc", "ca"]), wavelengths=3, traffic="list.csv",
                      **parameters)


@pytest.mark.parametrize("path, options", [
    (["a"], {}), ("ac", {}), (["a", "x"], {}), (["a", "b"], {}), (["c", "a"], {}), (5, {}),
    (["a", "b", "a", "c"], {}), ([], {}), ([None, None], {}), (["a", "c"], {"wavelengths": 3}),
    (["a", "c"], {"wavelengths": -1}), (["a", "c"], {"wavelengths": 10**30}),
    (["a", "c"], {"wavelengths": [0, 0, 0]}), (["a", "c"], {"wavelengths": []}),
    (["a", "c"], {"wavelengths": 0.5}), (["a", "b", "c"], {"wavelengths": [0, 1]}),
    (["a", "c"], {"backup": ["a", "b", "c"]}), (None, {"wavelengths": 0})], ids=str)
def test_a_wrong_route_raises_and_changes_nothing(path, options):
    sim = triangle()
    request = next(sim)
    with pytest.raises(ValueError):
        sim.accept(path, **options)
    assert sim.free.all() and sim.request == request and sim.measures["offered"] == 0
    sim.accept(["a", "b", "c"], wavelengths=np.int64(2))
    taken = {sim.arcs[row] for row in np.flatnonzero(sim.free[:, 2] == 0)}
    assert taken == {("a", "b"), ("b", "c"), ("c", "b"), ("b", "a")}
    with pytest.raises(ValueError, match="no request is pending"):
        sim.accept(["a", "c"])


def test_free_is_a_read_only_view_that_outlives_its_simulation():
    sim = triangle(protection="node_disjoint", backup="shared")
    free = sim.free
    next(sim)
    assert sim.backups(["a", "c"]) == (("a", "b", "c"),)
    sim.accept(["a", "c"])
    with pytest.raises(ValueError):
        free[0, 0] = 5
    for kind in (type(sim._view), type(sim._run), type(free.base.obj)):
        with pytest.raises(TypeError):
            kind.__new__(kind)
    del sim
    gc.collect()
    assert triangle().free.all()
    assert free.tolist() == [[0, 1, 1]] * 6


def test_a_policy_sees_bit_rates_and_slots():
    write("list.csv", "source,target,bit_rate\n1,2,100\n")
    sim = Simulation(network="nsfnet_deeprmsa", modulations=FORMATS, guard_slots=1,
                     traffic="list.csv")
    assert next(sim).bit_rate == 100
    assert [sim.slots_needed(path) for path in ([1, 2], [1, 3, 2], [1, 8, 7, 5, 4, 2])] == [3, 9, 0]
    assert sim.km([1, 3, 2]) == 2100 and sim.suggest("sp_c2") == ("1", "2")


def test_mistakes_raise_the_programs_message():
    with pytest.raises(wdmsweep.StudyError, match="did you mean 'fibers'"):
        Simulation(network="kl", fibres=1)
    with pytest.raises(wdmsweep.StudyError, match="2 runs"):
        Simulation(network="kl", seed=[1, 2])
