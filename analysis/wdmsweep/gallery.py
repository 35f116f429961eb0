"""The figures that suit a study, grouped by the axes that vary."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import pandas as pd
from matplotlib.figure import Figure

from . import plots
from .columns import groups
from .load_curves import join_run_lengths
from .network_map import plot_network
from .panels import curve_axis, together_with
from .results import Results
from .statistics import summarise
from .variants import under_both_names

MOST_SECTIONS = 12
MOST_MAPS = 12
_NETWORKS_PER_FIGURE = 12
_MOST_CURVES = 8


class Exhibit(NamedTuple):
    name: str
    caption: str
    figure: Figure


class Section(NamedTuple):
    """Runs that fit one set of figures: networks as panels, one axis as curves, one along x."""

    title: str
    whole: Results
    rows: pd.DataFrame
    along: str | None
    curves: str | None

    @property
    def results(self) -> Results:
        subset = self.whole.subset(self.rows.index)
        demands = self.rows["demands"].unique()
        return subset.select(demands=demands[0]) if len(demands) == 1 else subset


def _along(part: pd.DataFrame, axes: list[str]) -> str | None:
    """The axis that reads best as a curve."""
    if "load" in axes:
        return "load"
    long_axes = [name for name in axes if name != "network" and part[name].nunique() > _MOST_CURVES]
    return long_axes[0] if long_axes else None


def sections(results: Results) -> list[Section]:
    runs, schema = under_both_names(results.runs, results.networks), results.schema
    found = []
    for incremental in (True, False):
        part = runs[runs["load"].isna() == incremental]
        axes = schema.axes(part)
        along = _along(part, axes)
        if along == "load":
            summary = summarise(part, schema.configuration, [])
            axes = [name for name in axes if name not in join_run_lengths(summary, schema)[1]]
        short = [name for name in axes if name != along and part[name].nunique() <= _MOST_CURVES]
        curves = curve_axis(short)
        inner = {"network", along, curves, *(set(together_with(curves, schema)) & set(short))}
        for setting, rows in groups(part, [name for name in axes if name not in inner]):
            traffic = "Incremental traffic" if incremental else "Dynamic traffic"
            title = f"{traffic}: {schema.setting_text(setting)}".rstrip(": ")
            networks = rows["network"].unique()
            for first in range(0, len(networks), _NETWORKS_PER_FIGURE):
                chosen = rows[rows["network"].isin(networks[first:first + _NETWORKS_PER_FIGURE])]
                found.append(Section(title + f", from {networks[first]} on" * (first > 0), results,
                                     chosen, along, curves))
    return found


def exhibits(section: Section) -> Iterator[Exhibit]:
    """The most telling first."""
    results, along = section.results, section.along
    curves = section.curves if section.curves in results.axes else None
    dynamic = results.runs["load"].notna().all()
    if along is not None:
        measures = {"blocking": "Share of the requests that were rejected.",
                    "utilisation" if dynamic else "used_bandwidth": "Share of the channels in use.",
                    "mean_hops": "Hops per accepted request."}
        if dynamic:
            measures["blocking_continuity"] = (
                "Rejected requests that had a route with full conversion.")
        for measure, caption in measures.items():
            yield Exhibit(f"{measure}-against-{along}", caption, plots.plot_against(
                results, along, measure, curves=curves,
                log=along == "load" and measure == "blocking"))
        return
    figures: list[tuple[str, Any, str]] = [
        ("blocking", plots.plot_blocking, "Share of the requests so far that were rejected."),
        ("usage", plots.plot_usage,
         "Accepted requests, share of the channels in use, and hops per accepted request."),
        ("congestion", plots.plot_congestion, "Arcs with less than 10% of their channels free."),
        ("cpu-time", plots.plot_cpu_time, "CPU time per request since the previous sample.")]
    for name, plot, caption in figures:
        yield Exhibit(name, caption, plot(results, curves=curves))
    if results.runs["non_optimal"].notna().any():
        yield Exhibit("non-optimal", "Requests for which no route is best in both objectives.",
                      plots.plot_non_optimal(results))


def maps(results: Results) -> Iterator[Exhibit]:
    """Each dimensioned network, with the first placement that has converters."""
    for _, runs in list(groups(results.runs, ["network_key"]))[:MOST_MAPS]:
        run = runs.loc[(runs["converters"] != "").idxmax()]
        network = results.networks[run["network_key"]]
        yield Exhibit(f"map-{run['network_key']}", network.description or network.name,
                      plot_network(results, id=run["id"]))
