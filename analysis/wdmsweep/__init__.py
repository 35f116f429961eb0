"""Load, compare and plot the results of wdmsweep studies.

    results = wdmsweep.load("study.h5", network="nsfnet")
    results.summary()
    results.compare("model", baseline="sp_c1", precision=1)
    wdmsweep.save_figure(wdmsweep.plot_blocking(results), "blocking.pdf")
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import ResultsError, ResultsWarning
from .export import save_figure, save_table, to_csv, to_latex
from .results import Results, load
from .source import StoredNetwork

if TYPE_CHECKING:
    from .network_map import plot_network
    from .plots import (plot_against, plot_blocking, plot_blocking_against_load, plot_congestion,
                        plot_cpu_time, plot_non_optimal, plot_series, plot_usage)

__version__ = "1.0.0"
__all__ = [
    "Results", "ResultsError", "ResultsWarning", "StoredNetwork", "load", "plot_against",
    "plot_blocking", "plot_blocking_against_load", "plot_congestion", "plot_cpu_time",
    "plot_network", "plot_non_optimal", "plot_series", "plot_usage", "save_figure",
    "save_table", "to_csv", "to_latex",
]


def __getattr__(name: str) -> Any:
    """Import Matplotlib, which takes longer than loading most results, only for a plot."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = ".network_map" if name == "plot_network" else ".plots"
    return getattr(import_module(module, __name__), name)
