"""Measures how often the intervals of a study with a `precision` cover Erlang B."""

import math

import wdmsweep
from pages import fill, table

WAVELENGTHS, STUDIES, SEEDS = 16, 1000, 640
CASES = [(12, "10%", 10), (8, "30%", 10), (12, "20%", 3)]  # load, within, at_least


def erlang_b(load: float) -> float:
    blocking = 1.0
    for servers in range(1, WAVELENGTHS + 1):
        blocking = load * blocking / (servers + load * blocking)
    return blocking


def measure(load: int, within: str, at_least: int) -> list[str]:
    # Loads that differ in the sixth digit make configurations, each with seeds of its own.
    first, *others = (
        {"load": load + i / 1e6, "seed": {"from": i * SEEDS + 1, "to": (i + 1) * SEEDS}}
        for i in range(STUDIES))
    summary = wdmsweep.run({
        "matrix": {"network": "link.txt", "fibers": 1, "wavelengths": WAVELENGTHS,
                   "requests": 1000, "sample_every": 1000, **first},
        "include": others,
        "precision": {"measure": "blocking", "within": within, "at_least": at_least},
    }, output=f"coverage-{load}-{at_least}.h5").summary()
    error = (summary["blocking_mean"] - summary["load"].map(erlang_b)).abs()
    covered = (error <= summary["blocking_ci95"]).mean()
    margin = 1.96 * math.sqrt(covered * (1 - covered) / len(summary))
    return [f"{erlang_b(load):.2%}", within, str(at_least), f"{summary['seeds'].mean():.0f}",
            f"{100 * covered:.1f} ± {100 * margin:.1f}%"]


def main() -> None:
    with open("link.txt", "w") as network:
        network.write("a b\n")
    fill("studies.md", table(["True blocking", "`within`", "`at_least`", "Mean seeds", "Covered"],
                             [measure(*case) for case in CASES], 0))


if __name__ == "__main__":
    main()
