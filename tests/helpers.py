"""Drives the real program."""

import os
import subprocess
import time
from pathlib import Path

import h5py
import numpy as np
import pandas as pd

ROOT = Path(__file__).resolve().parent.parent
FIXTURES = ROOT / "tests" / "fixtures"
BUILD = Path(os.environ.get("WDMSWEEP_BUILD", ROOT / "build"))
TIMINGS = ["cpu_per_request", "cpu_seconds", "latency_p50", "latency_p99", "latency_max"]
#: What differs between machines and releases.
CIRCUMSTANCES = [*TIMINGS, "version", "host", "processor"]


def start(*words, program="wdmsweep", env=None, **options):
    return subprocess.Popen([BUILD / program, *map(str, words)], stdout=subprocess.PIPE,
                            stderr=subprocess.PIPE, encoding="utf-8", errors="replace",
                            env={**os.environ, **(env or {})}, **options)


def finish(process, status=0):
    process.out, process.err = process.communicate(timeout=600)
    assert process.returncode == status, process.err
    assert "Sanitizer" not in process.err and "runtime error:" not in process.err, process.err
    return process


def wdm(*words, status=0, **options):
    return finish(start(*words, **options), status)


def write(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return name


def study(matrix, rest="", name="study.yaml"):
    return write(name, f"matrix: {{{matrix}}}\n{rest}")


def table(path, group="runs"):
    with h5py.File(path, "r") as file:
        return pd.DataFrame({name: column.asstr()[:] if column.dtype.kind == "S" else column[:]
                             for name, column in file[group].items()})


def content(path):
    """Every attribute and dataset of a results file as bytes, but for the timings."""
    found = {}

    def visit(name, item):
        found.update({(name, key): value for key, value in item.attrs.items()})
        if isinstance(item, h5py.Dataset) and name.split("/")[-1] not in CIRCUMSTANCES:
            found[name] = np.asarray(item).tobytes()

    with h5py.File(path, "r") as file:
        visit("/", file)
        file.visititems(visit)
    return found


def planned(path, *words, **options):
    """The id, state and parameters of each run of a plan."""
    lines = wdm("plan", path, "--list", *words, **options).out.splitlines()
    return [tuple(line.split(" ", 3)[1:]) for line in lines]


def ids(path, **options):
    return [run[0] for run in planned(path, **options)]


def done(path):
    """The runs that `status` counts; none before the file exists."""
    return int(wdm("status", path).out.splitlines()[1].split()[0]) if Path(path).exists() else 0


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.02)
