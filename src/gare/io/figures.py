"""The one way to plot: a plotly figure in a page that works offline."""

import html
from pathlib import Path
from typing import Any

from gare.io.output import write_atomically


def label(text: str) -> str:
    """A user's name as plotly must be given it to show it as text: plotly reads tags and entities in labels."""
    return html.escape(text, quote=False)


def write_figure(figure: Any, path: str | Path) -> None:
    """Write a plotly figure as one HTML file."""
    figure.update_layout(template="plotly_white")
    write_atomically(path, figure.to_html(include_plotlyjs=True, div_id="figure", config={"displaylogo": False}))
