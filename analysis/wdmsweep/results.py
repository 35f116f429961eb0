"""The runs of a results file."""

import os
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from . import statistics
from .columns import MEASURES, PARAMETERS, equals, require_known, value_text, varying_axes
from .reader import ResultsFile, Rows, StoredNetwork


def _matching(table: pd.DataFrame, filters: dict[str, Any]) -> Rows:
    keep = pd.Series(True, index=table.index)
    for name, wanted in filters.items():
        several = isinstance(wanted, Iterable) and not isinstance(wanted, str)
        found = pd.Series(False, index=table.index)
        for value in wanted if several else [wanted]:
            found |= equals(table[name], value)
        if not found.any():
            present = ", ".join(value_text(name, value) for value in table[name].unique()[:12])
            raise ValueError(f"no run has {name} = {wanted!r}; the runs have {present or 'none'}")
        keep &= found
    return np.asarray(table.index[keep.to_numpy()], dtype=np.int64)


class Results:
    """Finished runs. Tables are read when first used, and only the selected rows."""

    def __init__(self, file: ResultsFile, prefix: str = "", rows: Rows | None = None) -> None:
        self._file, self._prefix, self._rows = file, prefix, rows
        self.path = file.path
        self.name: str = file.attributes["name"]
        self.study: str = file.attributes["study"]
        self.planned_runs = int(file.attributes["planned_runs"])

    def __len__(self) -> int:
        return len(self.runs)

    def __repr__(self) -> str:
        return f"<wdmsweep results {self.name!r}: {len(self)} runs>"

    def _run_columns(self, columns: list[str] | None = None) -> pd.DataFrame:
        table = self._file.table(self._prefix + "runs", self._rows, columns)
        if self._rows is not None:
            table.index = self._rows
        return table.rename_axis("run")

    @cached_property
    def runs(self) -> pd.DataFrame:
        """One row per run, indexed by its row in the file: parameters, final measures, timings."""
        table = self._run_columns()
        first = ["id", *PARAMETERS, *MEASURES]
        return table[first + [name for name in table if name not in first]]

    @cached_property
    def series(self) -> pd.DataFrame:
        """One row per sample; `run` is an index of `runs`."""
        rows: Rows | None = None
        if self._rows is not None:
            spans = self._run_columns(["first_sample", "sample_count"])
            counts = spans["sample_count"].to_numpy()
            shifts = spans["first_sample"].to_numpy() - (np.cumsum(counts) - counts)
            rows = np.add(np.repeat(shifts, counts), np.arange(counts.sum()), dtype=np.int64)
        return self._file.table(self._prefix + "series", rows, ["run", "offered", *MEASURES])

    @cached_property
    def networks(self) -> dict[str, StoredNetwork]:
        """By the `network_key` of the runs."""
        return {key: self._file.network(key) for key in self.runs["network_key"].unique()}

    @cached_property
    def axes(self) -> list[str]:
        """The parameters, but for the seed, that vary on their own."""
        return varying_axes(self.runs)

    @property
    def retired(self) -> "Results":
        """The stored runs that the study no longer asks for."""
        return Results(self._file, "retired/")

    def select(self, **filters: Any) -> "Results":
        """The runs with these parameters; each is one value or several."""
        if not filters:
            return self
        for name in filters:
            require_known(name, ["id", "network_key", *PARAMETERS], "parameter")
        table = self.runs if "runs" in vars(self) else self._run_columns(list(filters))
        return self.subset(_matching(table, filters))

    def subset(self, runs: Iterable[int]) -> "Results":
        """The runs with these indices, such as `runs.query("blocking > 0.1").index`."""
        return Results(self._file, self._prefix, np.unique(np.fromiter(runs, dtype=np.int64)))

    def samples(self, at: int | None = None) -> pd.DataFrame:
        """`series` with the parameters of its runs; with `at`, after that many requests only."""
        series = self.series if at is None else self.series[self.series["offered"] == at]
        if series.empty and at is not None:
            raise ValueError(f"no run has a sample after {at} requests; see series['offered']")
        return series.join(self.runs[PARAMETERS], on="run")

    def summary(self, at: int | None = None) -> pd.DataFrame:
        """Per configuration: `seeds`, and NAME_mean and NAME_ci95 of each measure.

        NAME_ci95 is the half-width of the 95% Student-t interval across seeds. The measures are
        those at the end of the runs, or after `at` requests.
        """
        if at is not None:
            return statistics.summarise(self.samples(at), list(MEASURES))
        return statistics.summarise(self.runs, [*MEASURES, "cpu_seconds"])

    def compare(self, axis: str, baseline: Any = None, measure: str | Sequence[str] = "blocking",
                precision: float | None = None, at: int | None = None) -> pd.DataFrame:
        """Paired differences, value minus baseline, along one axis on common seeds.

        There is a row for each measure, value and setting of the other parameters, with `seeds`,
        `difference` and `ci95`. The baseline is by default the axis's first value. With
        `precision`, `seeds_needed` says how many seeds would bring `ci95` down to it.
        """
        table = self.runs if at is None else self.samples(at)
        measures = [measure] if isinstance(measure, str) else list(measure)
        return statistics.compare(table, axis, baseline, measures, precision)

    def load_at_blocking(self, level: float = 0.01) -> pd.DataFrame:
        """The `offered_load` and `carried_load`, in Erlang, at which blocking reaches `level`.

        `offered_low` and `offered_high` are where the ends of the 95% interval reach it. Each is
        NaN unless two neighbouring loads with some blocking enclose it.
        """
        return statistics.load_at_blocking(self.summary(), level)

    def to_xarray(self) -> Any:
        """The series as an xarray.Dataset over the varying axes, `seed` and `offered`."""
        try:
            import xarray
        except ImportError:
            raise ImportError("to_xarray needs xarray; install wdmsweep[xarray]") from None
        samples = self.samples()
        if "load" in self.axes and samples["load"].isna().any():
            samples["load"] = [value_text("load", load) for load in samples["load"]]
        indexed = samples.set_index([*self.axes, "seed", "offered"])[list(MEASURES)]
        return xarray.Dataset.from_dataframe(indexed).assign_attrs(name=self.name)


def load(path: str | os.PathLike[str], **filters: Any) -> Results:
    """Open a results file, as in `load("study.h5", network="kl", model=["bic", "sp_c1"])`."""
    return Results(ResultsFile(path)).select(**filters)
