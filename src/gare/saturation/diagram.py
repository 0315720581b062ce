"""The blocking-time diagram: when each track circuit is reserved and occupied, and by which train."""

from typing import Any

import plotly.graph_objects as go
from plotly.colors import qualitative

from gare.io.figures import label
from gare.saturation.model import Junction, Timetable


def blocking_diagram(junction: Junction, timetable: Timetable) -> Any:
    """One row a circuit, in the file's order, and one colour a category. Unknown routes are left out."""
    trains = [train for train in timetable if train.route in junction.routes]
    row = {circuit: number for number, circuit in enumerate(junction.circuits)}
    figure = go.Figure()
    for number, category in enumerate(junction.categories):
        holds = [
            (train, blocking)
            for train in trains
            if junction.category_of(train.route).name == category
            for blocking in junction.routes[train.route].blocking
        ]
        for phase, opacity, spans in (
            ("reserved", 0.35, [(train.start + held.start, held.entry - held.start) for train, held in holds]),
            ("occupied", 1.0, [(train.start + held.entry, held.end - held.entry) for train, held in holds]),
        ):
            figure.add_bar(
                name=f"{label(category)}, {phase}",
                legendgroup=str(number),
                orientation="h",
                y=[row[held.circuit] for _, held in holds],
                base=[start for start, _ in spans],
                x=[length for _, length in spans],
                width=0.8,
                opacity=opacity,
                marker={"color": qualitative.D3[number % len(qualitative.D3)], "line_width": 0},
                hoverinfo="text",
                hovertext=[
                    f"{label(train.id)} on {label(train.route)}<br>{label(held.circuit)} blocked "
                    f"from {train.start + held.start} to {train.start + held.end} s"
                    for train, held in holds
                ],
            )
    figure.update_layout(
        title=f"{label(junction.name)}: blocking times of {len(trains)} trains",
        barmode="overlay",
        height=max(400, 180 + 20 * len(row)),
        xaxis={"title": "seconds"},
        yaxis={"tickvals": list(row.values()), "ticktext": list(map(label, row)), "range": [len(row) - 0.4, -0.6]},
    )
    return figure
