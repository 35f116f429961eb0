"""What the columns of a results file mean to an analysis."""

import difflib
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import pandas as pd

PARAMETERS = [
    "network", "model", "protection", "conversion", "unidirectional_ratio", "seed", "requests",
    "sample_every", "wavelengths", "fibers", "lightpaths", "demands", "assignment", "solver",
    "search_limit", "load", "warmup", "k", "path_order",
]
#: Runs with the same values of these are repetitions of one configuration.
CONFIGURATION = [name for name in PARAMETERS if name != "seed"]
#: Parameters whose default, or whose use, depends on the key.
FOLLOWERS = {
    "network": ["wavelengths", "lightpaths"],
    "model": ["solver", "search_limit", "k", "path_order"],
    "fibers": ["lightpaths"],
    "load": ["warmup"],
    "requests": ["sample_every"],
}
#: These are 0 or empty in a run that does not use them.
OPTIONAL = ["lightpaths", *FOLLOWERS["model"]]


class Measure(NamedTuple):
    """How a measure is shown: its stored value times `scale`, in `unit`."""

    title: str
    unit: str = ""
    scale: float = 1

    @property
    def label(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title


MEASURES = {
    "accepted": Measure("Accepted requests"),
    "blocking": Measure("Blocking", "%", 100),
    "used_bandwidth": Measure("Used bandwidth", "%", 100),
    "mean_hops": Measure("Mean hops"),
    "congested_arcs": Measure("Congested arcs"),
    "non_optimal": Measure("Non-optimal requests", "%", 100),
    "unproven": Measure("Unproven requests"),
    "utilisation": Measure("Utilisation", "%", 100),
    "blocking_capacity": Measure("Blocked for capacity", "%", 100),
    "blocking_continuity": Measure("Blocked for continuity", "%", 100),
    "cpu_per_request": Measure("CPU time per request", "µs", 1e6),
}


def require_known(name: str, known: Iterable[str], kind: str) -> None:
    """Raise ValueError, with a suggestion, unless `name` is known."""
    names = list(known)
    if name not in names:
        near = difflib.get_close_matches(str(name), names, n=1)
        advice = f"did you mean {near[0]!r}?" if near else "use one of " + ", ".join(names)
        raise ValueError(f"unknown {kind} {name!r}; {advice}")


def is_nan(value: Any) -> bool:
    return isinstance(value, float) and math.isnan(value)


def equals(column: pd.Series, value: Any) -> pd.Series:
    """Where a column has a value, which may be spelt as in a study: `incremental`, `5%`."""
    if not pd.api.types.is_numeric_dtype(column):
        return column == str(value)
    if is_nan(value) or value == "incremental":
        return column.isna()
    if isinstance(value, str) and value.endswith("%"):
        value = float(value[:-1].strip() + "e-2")
    return column == value


def group_numbers(table: pd.DataFrame, keys: Sequence[str]) -> pd.Series:
    """Number the distinct combinations of `keys` in order of appearance; NaN is a value."""
    numbers = pd.Series(0, index=table.index)
    for key in keys:
        codes, values = pd.factorize(table[key])
        combined = numbers.to_numpy() * (len(values) + 1) + codes + 1
        numbers = pd.Series(pd.factorize(combined)[0], index=table.index)
    return numbers


def groups(table: pd.DataFrame,
           keys: Sequence[str]) -> Iterator[tuple[dict[str, Any], pd.DataFrame]]:
    """Each combination of `keys` with its rows, in order of appearance."""
    for _, rows in table.groupby(group_numbers(table, keys).to_numpy()):
        yield {key: rows[key].iloc[0] for key in keys}, rows


def varying_axes(table: pd.DataFrame) -> list[str]:
    """The parameters that tell configurations apart, less those that just follow another."""
    leading = ["network", "model", "protection", "conversion", "load"]
    candidates = leading + [name for name in CONFIGURATION if name not in leading]
    table = table.loc[~group_numbers(table, candidates).duplicated().to_numpy()]
    axes: list[str] = []
    for name in candidates:
        if group_numbers(table, [*axes, name]).nunique() > group_numbers(table, axes).nunique():
            axes.append(name)
    return axes


def value_text(name: str, value: Any) -> str:
    """A parameter's value as a study would spell it."""
    if is_nan(value):
        return "incremental"
    if name == "unidirectional_ratio":
        return f"{100 * value:.10g}%"
    return f"{value:.10g}" if isinstance(value, float) else str(value)


def setting_text(setting: dict[str, Any]) -> str:
    """Such as `nsfnet, bic, conversion central:5`."""
    return ", ".join(
        value_text(name, value) if name in ("network", "model", "assignment", "solver")
        else f"{name.replace('_', ' ')} {value_text(name, value)}"
        for name, value in setting.items() if name not in OPTIONAL or value)
