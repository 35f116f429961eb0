"""One self-contained HTML page for a results file."""

from collections.abc import Callable, Iterator, Sequence
from importlib.resources import files

import pandas as pd

from . import gallery
from .columns import MEASURES, OPTIONAL, PARAMETERS, value_text
from .findings import cautions, comparisons, counted, few_enough, findings
from .markup import details, figure_html, table_html, tag
from .results import Results

#: Sees each figure or table of the page, with a name for its file.
Keep = Callable[[str, object], None]

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def _spelt(table: pd.DataFrame, keys: Sequence[str]) -> pd.DataFrame:
    return pd.DataFrame({key: [value_text(key, value) if value or key not in OPTIONAL else "–"
                               for value in table[key]] for key in keys}, index=table.index)


def _what_was_run(results: Results) -> Iterator[str]:
    runs = results.runs
    varied, fixed = [], []
    for name in PARAMETERS:
        values = [value_text(name, value) for value in runs[name].unique()
                  if value or name not in [*OPTIONAL, "fibers"]]
        if not few_enough(runs[name]):
            values = [*values[:2], f"… {values[-1]} ({len(values):,} values)"]
        if len(values) > 1 or name in ("network", "model"):
            varied.append(tag("dt", name) + tag("dd", ", ".join(values)))
        elif values:
            fixed.append(f"{name} {values[0]}")
    yield f"<dl>{''.join(varied)}{tag('dt', 'in all runs')}{tag('dd', ', '.join(fixed))}</dl>"


def _findings(results: Results, level: float, keep: Keep) -> Iterator[str]:
    compared = comparisons(results)
    yield f"<ul>{''.join(tag('li', text) for text in findings(results, compared))}</ul>"
    yield tag("p", "Blocking is taken at the end of the runs, and ± is the half-width of a 95% "
              "Student-t interval across seeds. A difference counts if its interval, paired by "
              "seed, excludes 0; where there is no true difference, one in twenty does.", "note")
    if results.runs["load"].nunique() > 1:
        loads = results.load_at_blocking(level)
        keep("load-at-blocking", loads)
        keys = [name for name in results.axes if name in loads] or ["network"]
        yield tag("h3", f"Load at {100 * level:g}% blocking, in Erlang")
        figures = loads.iloc[:, loads.columns.get_loc("offered_load"):]
        yield table_html(_spelt(loads, keys).assign(**{
            name: figures[name].map("{:.1f}".format, na_action="ignore") for name in figures}))
        yield tag("p", "Interpolated on a log scale. Low and high are where the ends of the "
                  "interval reach the level; a dash means that the loads do not enclose it.",
                  "note")
    for axis, table in compared.items():
        keep(f"compare-{axis}", table)
        shown = _spelt(table, results.axes).assign(
            baseline=[value_text(axis, value) for value in table["baseline"]],
            seeds=table["seeds"], difference=100 * table["difference"], ci95=100 * table["ci95"])
        yield details(f"Paired differences in blocking by {axis}, in percentage points",
                      [table_html(shown)])


def _figures(results: Results, keep: Keep) -> Iterator[str]:
    yield tag("p", "Lines are means over seeds, and bands are 95% intervals.", "note")
    for number, section in enumerate(gallery.sections(results)):
        if number == gallery.MOST_SECTIONS:
            yield tag("p", f"Only the first {number} settings have figures here. Plot the others "
                      "with the Python package.", "note")
            return
        shown = []
        for name, caption, figure in gallery.exhibits(section):
            keep(f"{number + 1}-{name}", figure)
            shown.append(figure_html(figure, caption))
        yield details(section.title, shown, opened=number == 0)


def _summary(results: Results, keep: Keep) -> Iterator[str]:
    summary = results.summary()
    keep("summary", summary)
    shown = _spelt(summary, results.axes or ["network", "model"]).assign(seeds=summary["seeds"])
    for name, measure in MEASURES.items():
        if (summary[f"{name}_mean"] > 0).any() or name == "blocking":
            for suffix in ("_mean", "_ci95"):
                shown[measure.label + suffix] = measure.scale * summary[name + suffix]
    yield table_html(shown)


def _networks(results: Results, keep: Keep) -> Iterator[str]:
    yield '<div class="maps">'
    for name, caption, figure in gallery.maps(results):
        keep(name, figure)
        yield figure_html(figure, caption)
    yield "</div>"
    if results.runs["network_key"].nunique() > gallery.MOST_MAPS:
        yield tag("p", f"Only the first {gallery.MOST_MAPS} networks are drawn.", "note")


def render_page(results: Results, level: float = 0.01, keep: Keep = lambda *_: None) -> str:
    runs = results.runs
    body = [tag("h1", results.name)]
    if len(runs):
        body.append(tag("p", f"{counted(len(runs), 'run')} in {runs['cpu_seconds'].sum():.3g} s of "
                        f"CPU time, by wdmsweep {', '.join(runs['version'].unique())} on "
                        f"{', '.join(runs['processor'].unique())}.", "note"))
    body += [tag("p", text, "caution") for text in cautions(results)]
    parts = {"What was run": _what_was_run(results), "Findings": _findings(results, level, keep),
             "Figures": _figures(results, keep), "All configurations": _summary(results, keep),
             "Networks": _networks(results, keep)} if len(runs) else {}
    parts["Study file"] = iter([tag("pre", results.study)])
    body.append("<nav>" + "".join(f'<a href="#part{i}">{title}</a>'
                                  for i, title in enumerate(parts)) + "</nav>")
    for i, (title, pieces) in enumerate(parts.items()):
        body += [f'<h2 id="part{i}">{title}</h2>', *pieces]
    css = files("wdmsweep").joinpath("page.css").read_text(encoding="utf-8")
    return "\n".join([
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        tag("title", results.name), f"<style>{css}</style></head><body>", *body,
        "</body></html>\n"])
