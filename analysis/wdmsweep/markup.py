"""Pieces of HTML. Every function escapes the text that it is given."""

import base64
import io
from collections.abc import Iterable
from html import escape

import pandas as pd
from matplotlib.figure import Figure

from .columns import CONFIGURATION
from .export import cell_text, with_intervals
from .style import styled

_MOST_ROWS = 2000


def tag(name: str, text: str, css_class: str = "") -> str:
    attribute = f' class="{css_class}"' if css_class else ""
    return f"<{name}{attribute}>{escape(text)}</{name}>"


def details(title: str, inner_html: Iterable[str], opened: bool = False) -> str:
    return (f"<details{' open' if opened else ''}>{tag('summary', title)}"
            f"{''.join(inner_html)}</details>")


def figure_html(figure: Figure, caption: str) -> str:
    """The figure as an image of its own, in which no script could run."""
    svg = io.BytesIO()
    with styled():
        figure.savefig(svg, format="svg", metadata={"Date": None})
    source = "data:image/svg+xml;base64," + base64.b64encode(svg.getvalue()).decode()
    return (f'<figure><img alt="{escape(caption)}" src="{source}">'
            f"{tag('figcaption', caption)}</figure>")


def table_html(table: pd.DataFrame) -> str:
    shown = with_intervals(table.head(_MOST_ROWS))
    classes = ["text" if name in [*CONFIGURATION, "baseline"] else "" for name in shown]

    def row(cells: Iterable[object], name: str) -> str:
        return "<tr>" + "".join(tag(name, cell_text(cell), css_class)
                                for cell, css_class in zip(cells, classes)) + "</tr>"

    head = row([name.replace("_", " ") for name in shown], "th")
    body = "\n".join(row(cells, "td") for cells in shown.itertuples(index=False))
    cut = tag("p", f"The first {_MOST_ROWS} of {len(table)} rows are shown.", "note")
    return (f'<div class="scroll"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>'
            + (cut if len(table) > _MOST_ROWS else ""))
