"""What a study shows, in sentences. Every claim of a difference rests on a paired interval."""

import pandas as pd

from .columns import CONFIGURATION, groups, setting_text, value_text, varying_axes
from .results import Results
from .statistics import interval_text


def few_enough(values: pd.Series) -> bool:
    """Whether a reader wants each value of an axis named. Numbers are better seen as a curve."""
    return bool(values.nunique() <= (8 if pd.api.types.is_numeric_dtype(values) else 20))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def cautions(results: Results) -> list[str]:
    """What a reader must know before trusting the numbers."""
    runs, notes = results.runs, []
    if len(runs) < results.planned_runs:
        notes.append(f"These results are partial: {len(runs):,} of "
                     f"{counted(results.planned_runs, 'run')} are in the file.")
    if unproven := int(runs["unproven"].sum() + runs["unproven_in_warmup"].sum()):
        notes.append(f"{counted(unproven, 'request')} reached search_limit and count as unproven: "
                     "their routes may not be the best.")
    if len(runs) and results.summary()["seeds"].min() < 2:
        notes.append("Some configurations have one seed, and so no interval.")
    return notes


def _effect(axis: str, rows: pd.DataFrame) -> str:
    first = rows.iloc[0]
    value, baseline = value_text(axis, first[axis]), value_text(axis, first["baseline"])
    subject = f"{axis.replace('_', ' ').capitalize()} {value}"
    if (rows["difference"] == 0).all() and not (rows["ci95"] > 0).any():
        return f"{subject} blocks exactly as much as {baseline}."
    largest = rows.loc[rows["difference"].abs().idxmax()]
    size = interval_text(100 * largest["difference"], 100 * largest["ci95"], signed=True)
    if len(rows) == 1:
        return f"{subject} changes blocking by {size} percentage points against {baseline}."
    lower = int((rows["difference"] + rows["ci95"] < 0).sum())
    higher = int((rows["difference"] - rows["ci95"] > 0).sum())
    where = setting_text({name: largest[name] for name in varying_axes(rows)})
    counts = [(word, count) for word, count in (("more", higher), ("less", lower)) if count]
    if not counts:
        return (f"{subject} and {baseline} cannot be told apart by their blocking in any of "
                f"{len(rows)} settings.")
    (word, count), *others = sorted(counts, key=lambda pair: -pair[1])
    return (f"{subject} blocks {word} than {baseline} in {count} of {len(rows)} settings"
            + "".join(f", and {word} in {count}" for word, count in others)
            + f". The largest difference is {size} percentage points"
            + (f" ({where})." if where else "."))


def comparisons(results: Results) -> dict[str, pd.DataFrame]:
    """Paired differences in blocking along each axis that a reader would compare."""
    tables = {}
    for axis in results.axes:
        if axis in ("network", "load") or not few_enough(results.runs[axis]):
            continue
        try:
            tables[axis] = results.compare(axis)
        except ValueError:  # no pairs along this axis, or none yet
            continue
    return tables


def _solver_times(results: Results) -> list[str]:
    """The ratio of the solvers' CPU times, over the runs that both have finished."""
    keys = [name for name in [*CONFIGURATION, "seed"] if name != "solver"]
    runs = results.runs
    search = runs.loc[runs["solver"] == "search", [*keys, "cpu_seconds"]]
    pairs = runs[runs["solver"] == "ranking"].merge(search, on=keys, suffixes=("", "_search"))
    if pairs.empty:
        return []
    ratios = []
    for setting, rows in groups(pairs, varying_axes(pairs)):
        ratio = rows["cpu_seconds"].sum() / rows["cpu_seconds_search"].sum()
        where = f" ({setting_text(setting)})" if setting else ""
        ratios.append((ratio, f"{ratio:,.1f}{where}"))
    extent = " to ".join(dict.fromkeys([min(ratios)[1], max(ratios)[1]]))
    return [f"Solver ranking takes {extent} times the CPU time of search."]


def findings(results: Results, compared: dict[str, pd.DataFrame]) -> list[str]:
    summary = results.summary()

    def blocking(row: pd.Series) -> str:
        where = setting_text({name: row[name] for name in results.axes})
        return (interval_text(100 * row["blocking_mean"], 100 * row["blocking_ci95"]) + "%"
                + (f" ({where})" if where else ""))

    least = summary.loc[summary["blocking_mean"].idxmin()]
    most = summary.loc[summary["blocking_mean"].idxmax()]
    if most["blocking_mean"] == 0:
        return ["No request is blocked in any run.", *_solver_times(results)]
    sentences = [_effect(axis, rows) for axis, table in compared.items()
                 for _, rows in groups(table, [axis])]
    extent = (f"Blocking is {blocking(least)}." if len(summary) == 1
              else f"Blocking ranges from {blocking(least)} to {blocking(most)}.")
    return [*sentences, *_solver_times(results), extent]
