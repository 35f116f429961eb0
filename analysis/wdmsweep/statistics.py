"""Statistics across seeds.

The requests of one run depend on each other, so the run is the unit of observation throughout.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from .columns import (CONFIGURATION, FOLLOWERS, OPTIONAL, equals, group_numbers, groups,
                      require_known, value_text, varying_axes)


def half_width(deviation: Any, count: Any) -> Any:
    """Of the 95% Student-t interval of a mean; NaN for fewer than two observations."""
    from scipy.special import stdtrit  # slow to import, and loading results does not need it

    count = np.where(np.asarray(count) > 1, count, np.nan)
    return stdtrit(count - 1, 0.975) * deviation / np.sqrt(count)


def seeds_needed(deviation: float, precision: float) -> float:
    """The fewest seeds whose interval has at most this half-width, if the deviation stays."""
    if math.isnan(deviation):
        return math.nan
    seeds = max(2, math.floor((1.959963 * deviation / precision) ** 2))  # t is above this z
    while half_width(deviation, float(seeds)) > precision:
        seeds += 1 + seeds // 10**6
    return seeds


def _grouped(table: pd.DataFrame, keys: Sequence[str]) -> tuple[pd.DataFrame, Any]:
    """A row of keys and `seeds` for each group, and the groups in the same order."""
    numbers = group_numbers(table, keys)
    heads = table.loc[~numbers.duplicated().to_numpy(), list(keys)].reset_index(drop=True)
    grouped = table.groupby(numbers.to_numpy())
    return heads.assign(seeds=grouped.size()), grouped


def summarise(table: pd.DataFrame, measures: Sequence[str],
              also_by: Sequence[str] = ()) -> pd.DataFrame:
    summary, grouped = _grouped(table, [*CONFIGURATION, *also_by])
    for name in measures:
        summary[f"{name}_mean"] = grouped[name].mean()
        summary[f"{name}_ci95"] = half_width(grouped[name].std(), grouped[name].count())
    return summary


def _paired(rows: pd.DataFrame, base: pd.DataFrame, axis: str) -> tuple[pd.DataFrame, list[str]]:
    """Join runs that differ in `axis` alone, or also in what follows it, as `k` follows `model`."""
    apart = [axis] + [name for name in FOLLOWERS.get(axis, [])
                      if not set(rows[name]) & set(base[name])]
    shared = [name for name in CONFIGURATION if name not in apart]
    pairs = rows.merge(base, on=[*shared, "seed"], suffixes=("", "_baseline"))
    return pairs, [f"{name}_baseline" for name in apart]


def compare(table: pd.DataFrame, axis: str, baseline: Any, measures: Sequence[str],
            precision: float | None) -> pd.DataFrame:
    require_known(axis, CONFIGURATION, "axis")
    for name in measures:
        require_known(name, table.select_dtypes("number").columns.difference(CONFIGURATION),
                      "measure")
    if precision is not None and not precision > 0:
        raise ValueError("precision must be above 0, in the measure's own unit")
    if axis in OPTIONAL:
        table = table[table[axis].astype(bool)]
    values = [value_text(axis, value) for value in table[axis].unique()]
    if len(values) < 2:
        raise ValueError(f"{axis} does not vary in these runs; choose an axis that does")
    is_base = equals(table[axis], table[axis].iloc[0] if baseline is None else baseline)
    if not is_base.any():
        raise ValueError(f"no run has {axis} = {baseline!r}; use one of {', '.join(values)}")
    parts = []
    for _, rows in groups(table[~is_base], [axis]):
        pairs, baseline_keys = _paired(rows, table[is_base], axis)
        for name in measures:
            differences = pairs.assign(difference=pairs[name] - pairs[f"{name}_baseline"])
            part, grouped = _grouped(differences, CONFIGURATION + baseline_keys)
            spread, count = grouped["difference"].std(), grouped["difference"].count()
            part = part.assign(measure=name, seeds=count, difference=grouped["difference"].mean(),
                               ci95=half_width(spread, count))
            if precision is not None:
                part["seeds_needed"] = [seeds_needed(value, precision) for value in spread]
            parts.append(part.rename(columns={f"{axis}_baseline": "baseline"}))
    if all(part.empty for part in parts):
        raise ValueError(f"no two runs differ in {axis} alone; give its values the same seeds "
                         "and other parameters")
    return pd.concat([part for part in parts if not part.empty], ignore_index=True)


def _crossing(loads: Any, blocking: Any, level: float) -> float:
    """The first load at which the curve, straight on a log scale between points, is at `level`."""
    for low, high, below, above in zip(loads, loads[1:], blocking, blocking[1:]):
        if 0 < below <= level <= above and below < above:
            return float(low + (high - low) * math.log(level / below) / math.log(above / below))
    return math.nan


def load_at_blocking(summary: pd.DataFrame, level: float) -> pd.DataFrame:
    if not 0 < level < 1:
        raise ValueError("the blocking level must lie between 0 and 1, such as 0.01")
    dynamic = summary[summary["load"].notna()]
    if dynamic.empty:
        raise ValueError("no run has dynamic traffic; give the study values of load in Erlang")
    along = {"load"} if "warmup" in varying_axes(dynamic) else {"load", "warmup"}
    rows = []
    for setting, curve in groups(dynamic, [name for name in CONFIGURATION if name not in along]):
        curve = curve.sort_values("load")
        loads, mean, ci95 = (curve[name].to_numpy()
                             for name in ("load", "blocking_mean", "blocking_ci95"))
        offered = _crossing(loads, mean, level)
        rows.append({**setting, "offered_load": offered, "carried_load": offered * (1 - level),
                     "offered_low": _crossing(loads, mean + ci95, level),
                     "offered_high": _crossing(loads, mean - ci95, level)})
    return pd.DataFrame(rows)


def interval_text(mean: float, ci95: float, signed: bool = False) -> str:
    """`mean ± ci95`, with two digits of the half-width."""
    if math.isnan(mean):
        return "–"
    sign = "+" if signed else ""
    if not ci95 > 0:
        return f"{mean:{sign}.5g}".replace("-", "−")
    decimals = min(8, max(0, 1 - math.floor(math.log10(ci95))))
    return f"{mean:{sign}.{decimals}f} ± {ci95:.{decimals}f}".replace("-", "−")
