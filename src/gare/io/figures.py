"""The one way to plot: a plotly figure in a page that works offline."""

import html
from pathlib import Path
from typing import Any

from gare.io.output import write_atomically

# Of a figure taller than the window, the horizontal axis stays at the window's foot, on a white strip.
_KEEP_AXIS_IN_VIEW = """
const figure = document.getElementById("figure"), axis = figure.querySelector(".xaxislayer-above");
const strip = document.createElementNS("http://www.w3.org/2000/svg", "rect");
function keepAxisInView() {
  const foot = figure.querySelector(".nsewdrag").getBoundingClientRect().bottom;
  const rise = Math.max(0, foot + 24 - visualViewport.height);
  const box = { y: foot - figure.getBoundingClientRect().top, width: "100%", height: rise && 40, fill: "white" };
  for (const name in box) strip.setAttribute(name, box[name]);
  axis.prepend(strip);
  axis.parentNode.append(axis); // over the other axis's labels
  axis.style.transform = `translateY(${-rise}px)`;
}
for (const event of ["scroll", "resize"]) addEventListener(event, keepAxisInView);
figure.on("plotly_afterplot", keepAxisInView);
keepAxisInView();
"""


def label(text: str) -> str:
    """A user's name as plotly must be given it to show it as text: plotly reads tags and entities in labels."""
    return html.escape(text, quote=False)


def write_figure(figure: Any, path: str | Path) -> None:
    """Write a plotly figure as one HTML file."""
    figure.update_layout(template="plotly_white")
    script = _KEEP_AXIS_IN_VIEW if figure.layout.height else None
    page = figure.to_html(include_plotlyjs=True, div_id="figure", config={"displaylogo": False}, post_script=script)
    write_atomically(path, page)
