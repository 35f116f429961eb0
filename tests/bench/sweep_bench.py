"""The targets for whole sweeps: threads, overhead, scale, and loading. Prints Markdown rows."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import h5py

import wdmsweep


class Usage(NamedTuple):
    wall: float
    cpu: float
    megabytes: float


def measure(*command: str | Path) -> Usage:
    """GNU time starts the command, since a child of Python would inherit its peak memory."""
    subprocess.run(["/usr/bin/time", "-o", "usage", "-f", "%e %U %S %M", *command], check=True,
                   capture_output=True)
    wall, user, system, kilobytes = map(float, Path("usage").read_text().split())
    return Usage(wall, user + system, kilobytes / 1000)


def row(case: str, measured: str, target: str, met: bool) -> None:
    print(f"| {case} | {measured} | {target}{'' if met else ' (missed)'} |", flush=True)


def threads_and_overhead(program: Path, study: Path) -> None:
    usages: dict[str, list[Usage]] = {"1": [], "2": []}
    overheads = []
    for threads in "1221122112":
        usage = measure(program, "run", study, "-j", threads, "-o", "full.h5")
        usages[threads].append(usage)
        overheads.append(1 - wdmsweep.load("full.h5").runs["cpu_seconds"].sum() / usage.cpu)
        os.remove("full.h5")
    one, two = (statistics.median(usage.wall for usage in some) for some in usages.values())
    # Tells idle threads from cores that slow each other down.
    busy = statistics.median(usage.cpu / usage.wall for usage in usages["2"])
    row("The full study on 2 threads",
        f"{one / two:.2f} × ({one:.1f} s, {two:.1f} s), {busy:.2f} cores busy",
        "at least 1.85 ×", one / two >= 1.85)
    overhead = statistics.median(overheads)
    row("Planning, journal and HDF5", f"{overhead:.1%} of its CPU time", "10%", overhead <= 0.1)


def short_runs(runs: int) -> Path:
    study = Path(f"{runs}.yaml")
    study.write_text(f"matrix: {{network: kl, requests: 12, seed: {{from: 1, to: {runs}}}}}")
    return study


def stages(program: Path, runs: int) -> dict[str, Usage]:
    study = short_runs(runs)
    usage = {"`run`": measure(program, "run", study, "-o", "all.h5")}
    os.remove("all.h5")
    for shard in "01":
        measure(program, "run", study, "--shard", f"{shard}/2", "-o", f"{shard}.h5")
    usage["`merge`"] = measure(program, "merge", "-o", "all.h5", "0.h5", "1.h5")
    os.remove("all.h5")
    usage["Resuming from half"] = measure(program, "run", study, "-o", "0.h5")
    for name in ("0.h5", "1.h5"):
        os.remove(name)
    return usage


def scale(program: Path) -> None:
    """The two sizes take turns, so that a noisy machine slows both alike."""
    rounds = [stages(program, runs) for runs in (100_000, 1_000_000) * 3]
    for name in rounds[0]:
        small, large = (statistics.mean(usage[name].wall for usage in rounds[first::2])
                        for first in (0, 1))
        megabytes = max(usage[name].megabytes for usage in rounds)
        row(f"{name}, 1,000,000 runs against 100,000",
            f"{large / small:.1f} × ({large:.0f} s), {megabytes:.0f} MB", "11 ×, 300 MB",
            large / small <= 11 and megabytes <= 300)


def loading(program: Path) -> None:
    def plain() -> object:
        with h5py.File("load.h5") as file:
            return {name: column[:] for name, column in file["series"].items()}

    def seconds(action: Callable[[], object]) -> float:
        start = time.perf_counter()
        action()
        return time.perf_counter() - start

    measure(program, "run", short_runs(20_000), "-o", "load.h5")
    ratio = statistics.median(seconds(lambda: wdmsweep.load("load.h5").series) / seconds(plain)
                              for _ in range(15))
    row("Python loads the series of 20,000 runs", f"{ratio:.2f} × plain h5py", "about 1 ×",
        ratio < 1.5)


def stepping(program: Path) -> None:
    """The loop and the benchmark's Dijkstra take turns."""
    def dijkstra() -> float:
        table = subprocess.run(
            [program.parent / "tests" / "wdmsweep_bench", "--benchmark_filter=^nsfnet/"],
            check=True, capture_output=True, text=True).stdout
        return float(table.splitlines()[-1].split("|")[3]) / 1e6

    def loop() -> float:
        start = time.process_time()
        sim = wdmsweep.Simulation(network="nsfnet", fibers=1, load=70, requests=100_000, seed=3)
        for request in sim:
            path = next((p for p in sim.paths(request, k=3) if sim.viable(p)), None)
            if path:
                sim.accept(path)
        return (time.process_time() - start) / 100_700

    ours, theirs = (statistics.median(times)
                    for times in zip(*((loop(), dijkstra()) for _ in range(5))))
    row("Python steps `nsfnet` over three paths",
        f"{ours / theirs:.1f} × Dijkstra ({1e6 * ours:.2f} µs)", "20 ×", ours <= 20 * theirs)


def main() -> None:
    program, study = (Path(word).resolve() for word in sys.argv[1:])
    print("\n| Case | Measured | Target |\n| --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        stepping(program)
        threads_and_overhead(program, study)
        scale(program)
        loading(program)


if __name__ == "__main__":
    main()
