"""The figures that suit a study, grouped by the axes that vary."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from matplotlib.figure import Figure

from . import plots
from .columns import groups, setting_text, varying_axes
from .network_map import plot_network
from .panels import curve_axis
from .results import Results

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
    results: Results
    along: str | None
    curves: str | None


def sections(results: Results) -> Iterator[Section]:
    runs = results.runs
    for incremental in (True, False):
        part = runs[runs["load"].isna() == incremental]
        axes = varying_axes(part)
        long_axes = [name for name in axes
                     if name != "network" and part[name].nunique() > _MOST_CURVES]
        along: str | None = "load" if "load" in axes else long_axes[0] if long_axes else None
        curves = curve_axis([name for name in axes if name != along and name not in long_axes])
        inner = {"network", along, curves}
        if curves in ("model", "solver"):
            inner |= {"model", "k", "path_order"} - set(long_axes)
        for setting, rows in groups(part, [name for name in axes if name not in inner]):
            traffic = "Incremental traffic" if incremental else "Dynamic traffic"
            title = f"{traffic}: {setting_text(setting)}".rstrip(": ")
            networks = rows["network"].unique()
            for first in range(0, len(networks), _NETWORKS_PER_FIGURE):
                chosen = rows[rows["network"].isin(networks[first:first + _NETWORKS_PER_FIGURE])]
                subset = results.subset(chosen.index)
                yield Section(title, subset, along, curves if curves in subset.axes else None)


def exhibits(section: Section) -> Iterator[Exhibit]:
    results, along = section.results, section.along
    dynamic = results.runs["load"].notna().all()
    if along is not None:
        measures = {"blocking": "Share of the requests that were rejected.",
                    "utilisation" if dynamic else "used_bandwidth": "Share of the channels in use.",
                    "mean_hops": "Hops per accepted request."}
        if dynamic:
            measures["blocking_continuity"] = "Requests that full conversion would have let in."
        for measure, caption in measures.items():
            yield Exhibit(f"{measure}-against-{along}", caption, plots.plot_against(
                results, along, measure, curves=section.curves,
                log=along == "load" and measure == "blocking"))
        return
    figures: list[tuple[str, Any, str]] = [
        ("blocking", plots.plot_blocking, "Share of the requests so far that were rejected."),
        ("usage", plots.plot_usage,
         "Accepted requests, share of the channels in use, and hops per accepted request."),
        ("congestion", plots.plot_congestion, "Arcs with less than 10% of their channels free."),
        ("cpu-time", plots.plot_cpu_time, "CPU time per request since the previous sample.")]
    for name, plot, caption in figures:
        yield Exhibit(name, caption, plot(results, curves=section.curves))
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
