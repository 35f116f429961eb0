"""The figures of Simões et al. (2010), for any study: means over seeds with 95% bands.

Each function returns a Matplotlib figure with a panel for each network and other setting. `curves`
names the axis to compare within a panel. With `ax`, all curves go on the caller's axes.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from .columns import CONFIGURATION, MEASURES, require_known, value_text, varying_axes
from .panels import draw_panels
from .results import Results
from .statistics import summarise

_MOST_MARKERS = 12


def _scaled(points: pd.DataFrame, measure: str) -> tuple[Any, Any]:
    scale = MEASURES[measure].scale
    return (scale * points[f"{measure}_mean"].to_numpy(),
            scale * points[f"{measure}_ci95"].to_numpy())


def _log_scale(panel: Axes) -> None:
    panel.set_yscale("log")
    low, high = panel.get_ylim()
    panel.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 200 * low else (1,)))
    panel.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    panel.yaxis.set_minor_formatter(NullFormatter())


def _band(panel: Axes, x: Any, mean: Any, ci95: Any, style: dict[str, Any], log: bool) -> Any:
    if log:  # a mean of 0 has no place, and a band that reaches 0 ends a decade below its mean
        mean = np.where(mean > 0, mean, np.nan)
    low = np.maximum(mean - ci95, mean / 10 if log else 0)
    panel.fill_between(x, low, mean + ci95, color=style["color"], alpha=0.2, linewidth=0)
    line, = panel.plot(x, mean, markevery=max(1, len(x) // _MOST_MARKERS), **style)
    if log and np.isfinite(mean).any():
        _log_scale(panel)
    return line


def plot_series(results: Results, measures: str | Sequence[str],
                ax: Axes | Sequence[Axes] | None = None, curves: str | None = None,
                log: bool = False) -> Figure:
    """Any measures against the requests offered."""
    names = [measures] if isinstance(measures, str) else list(measures)
    for name in names:
        require_known(name, MEASURES, "measure")
    table = summarise(results.samples(), names, also_by=["offered"])
    table = table.dropna(subset=[f"{name}_mean" for name in names], how="all")

    def draw(panel: Axes, points: pd.DataFrame, measure: str, style: dict[str, Any]) -> Any:
        panel.set_xlabel("Offered requests")
        panel.xaxis.set_major_locator(MaxNLocator(5, integer=True, steps=[1, 2, 3, 4, 5, 10]))
        return _band(panel, points["offered"].to_numpy(), *_scaled(points, measure), style, log)

    return draw_panels(table, varying_axes(table), names, draw, ax, curves)


def plot_against(results: Results, axis: str, measure: str = "blocking", ax: Axes | None = None,
                 curves: str | None = None, log: bool = False) -> Figure:
    """A measure at the end of the runs against any parameter."""
    require_known(axis, CONFIGURATION, "axis")
    require_known(measure, MEASURES, "measure")
    table = results.summary().dropna(subset=[axis, f"{measure}_mean"])
    values = list(table[axis].unique())
    numeric = pd.api.types.is_numeric_dtype(table[axis])

    def draw(panel: Axes, points: pd.DataFrame, name: str, style: dict[str, Any]) -> Any:
        panel.set_xlabel("Offered load (Erlang)" if axis == "load"
                         else axis.replace("_", " ").capitalize())
        if numeric:
            points = points.sort_values(axis)
            return _band(panel, points[axis].to_numpy(), *_scaled(points, name), style, log)
        panel.set_xticks(range(len(values)), [value_text(axis, value) for value in values],
                         rotation=35, ha="right", rotation_mode="anchor")
        bars = panel.errorbar([values.index(value) for value in points[axis]],
                              *_scaled(points, name), capsize=2, **{**style, "linestyle": ""})
        if log:
            _log_scale(panel)
        return bars

    others = [name for name in varying_axes(table) if name != axis]
    return draw_panels(table, others, [measure], draw, ax, curves)


def plot_blocking(results: Results, ax: Axes | None = None, curves: str | None = None) -> Figure:
    """The share of requests rejected so far."""
    return plot_series(results, "blocking", ax, curves)


def plot_usage(results: Results, ax: Sequence[Axes] | None = None,
               curves: str | None = None) -> Figure:
    """Accepted requests, used bandwidth and mean hops, side by side on three axes."""
    return plot_series(results, ["accepted", "used_bandwidth", "mean_hops"], ax, curves)


def plot_congestion(results: Results, ax: Axes | None = None, curves: str | None = None) -> Figure:
    """The arcs with less than 10% of their channels free."""
    return plot_series(results, "congested_arcs", ax, curves)


def plot_cpu_time(results: Results, ax: Axes | None = None, curves: str | None = None) -> Figure:
    """CPU time per request, on a log scale."""
    return plot_series(results, "cpu_per_request", ax, curves, log=True)


def plot_non_optimal(results: Results, ax: Axes | None = None,
                     curves: str | None = None) -> Figure:
    """The share of `bic` requests without a route that is best in both objectives."""
    return plot_series(results, "non_optimal", ax, curves)


def plot_blocking_against_load(results: Results, ax: Axes | None = None,
                               curves: str | None = None) -> Figure:
    """Blocking under dynamic traffic, on a log scale. Loads without blocking are left out."""
    return plot_against(results, "load", "blocking", ax, curves, log=True)
