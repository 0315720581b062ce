"""The running map: time against distance."""

from itertools import accumulate
from pathlib import Path
from typing import Any

import plotly.graph_objects as go

from gare.io.figures import label, write_figure
from gare.io.times import format_duration
from gare.model import DAY
from gare.periodic.midnight import days_to_meet
from gare.periodic.model import Direction, Line, Range, Timetable

_FIRST_VIEW = 8  # hours shown when the page opens
_MOST_TICKS = 1_000
_MOST_DAYS = 100  # on which one closure or train is drawn
_OTHER_DAYS = "other days"
_COLOURS = ("#1f77b4", "#d62728", "#2ca02c", "#ff7f0e", "#9467bd", "#8c564b")


def write_running_map(line: Line, timetable: Timetable, path: str | Path) -> None:
    """Stations are solid lines, halts dotted ones, double track is shaded and closures are red.

    If the day repeats, the trains of other days that reach into its hours are grey.
    """
    places, hours = distances(line), _hours(timetable)
    figure = go.Figure(_traces(line, timetable, places, hours))
    figure.update_layout(
        title="Running map",
        height=max(500, 22 * len(places) + 260),
        dragmode="pan",
        shapes=_shapes(line, timetable, places, hours),
        xaxis=_time_axis(hours),
        yaxis={
            "title": "distance" if line.sections[0].km else "distance, by running time",
            "tickvals": places,
            "ticktext": [label(location.name) for location in line.locations],
            "autorange": "reversed",
            "showgrid": False,
            "zeroline": False,
        },
    )
    write_figure(figure, path)


def distances(line: Line) -> list[float]:
    """Without lengths, running times stand in for them."""
    lengths = (section.km or section.running_times[line.types[0], Direction.DOWN] for section in line.sections)
    return list(accumulate(lengths, initial=0.0))


def _hours(timetable: Timetable) -> Range:
    """The whole hours in which trains run, in seconds."""
    first = min((train.start for train in timetable.trains), default=0)
    last = max((train.start + train.journey for train in timetable.trains), default=0)
    return Range(first - first % 3600, last - last % 3600 + 3600)


def _days(start: int, end: int, hours: Range, daily: bool) -> range:
    return days_to_meet(Range(start, end), hours)[:_MOST_DAYS] if daily else range(1)


def _traces(line: Line, timetable: Timetable, places: list[float], hours: Range) -> list[Any]:
    """One trace a service and direction, with a gap between trains."""
    points: dict[str, list[tuple[float | None, float | None, str]]] = {}
    repeats = timetable.repeats
    for train in timetable.trains:
        for day in {0, *_days(train.start, train.start + train.journey, hours, repeats)}:
            trace = points.setdefault(
                _OTHER_DAYS if day else f"{train.direction}, service {train.service or 'none'}", []
            )
            for k in line.path(train.direction):
                name = line.locations[k].name
                if call := train.calls.get(name):
                    for time in dict.fromkeys((call.arrival, call.departure)):
                        words = label(f"{train.name}, {name}, {format_duration(time)}")
                        trace.append(((time + day * DAY) / 3600, places[k], words))
            trace.append((None, None, ""))
    traces = []
    for number, (name, trace) in enumerate(points.items()):
        x, y, text = zip(*trace, strict=True)
        pen = {"color": "#999" if name == _OTHER_DAYS else _COLOURS[number % len(_COLOURS)], "width": 1.5}
        traces.append(go.Scatter(x=x, y=y, hovertext=text, hoverinfo="text", mode="lines", line=pen, name=label(name)))
    return traces


def _shapes(line: Line, timetable: Timetable, places: list[float], hours: Range) -> list[dict[str, object]]:
    across = {"xref": "paper", "x0": 0, "x1": 1, "layer": "below"}
    band = {"type": "rect", "line": {"width": 0}}
    shapes: list[dict[str, object]] = []
    for k, place in enumerate(places):
        pen = {"color": "#bbb", "width": 1, "dash": "dot" if line.is_halt(k) else "solid"}
        shapes.append({**across, "type": "line", "y0": place, "y1": place, "line": pen})
        if k and not line.is_single(k - 1):
            shapes.append({**across, **band, "y0": places[k - 1], "y1": place, "fillcolor": "rgba(0,0,0,0.07)"})
    repeats = timetable.repeats
    for first, last, start, end, once in timetable.closures:
        for day in _days(start, end, hours, repeats or not once):
            times = {"x0": (start + day * DAY) / 3600, "x1": (end + day * DAY) / 3600}
            shapes.append(
                {**band, **times, "y0": places[first], "y1": places[last], "fillcolor": "rgba(214,39,40,0.25)"}
            )
    return shapes


def _time_axis(drawn: Range) -> dict[str, object]:
    first, last = (time // 3600 for time in drawn)
    hours = list(range(first, last + 1, 1 + (last - first) // _MOST_TICKS))
    return {
        "title": "time",
        "tickvals": hours,
        "ticktext": [f"{hour:02}:00" for hour in hours],
        "range": [first, min(last, first + _FIRST_VIEW)],
        "rangeslider": {"visible": True, "thickness": 0.05},
    }
