"""A feasible solution for people: each train's delay, and a resource-by-time diagram."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from gare.dispatch.checker import TrainDelay
from gare.dispatch.model import DispatchProblem, OperationStart, Solution
from gare.io.figures import label, write_figure
from gare.io.tables import write_table

_ROW_PIXELS = 16
_MOST_PIXELS = 4000


class Occupation(NamedTuple):
    """A train holds a resource from `start` to `end` without a break; others may have it from `released`."""

    resource: str
    start: int
    end: int
    released: int


def write_delays(delays: Sequence[TrainDelay], path: str | Path) -> None:
    write_table(path, TrainDelay._fields, delays)


def occupations(problem: DispatchProblem, solution: Solution) -> list[list[Occupation]]:
    """Each train's, in order. A last operation never ends: it is drawn to a little past the last event."""
    runs: dict[int, list[OperationStart]] = defaultdict(list)
    for event in solution.events:
        runs[event.train].append(event)
    edge = max((event.time + event.time // 20 + 1 for event in solution.events), default=0)
    result = []
    for train, operations in enumerate(problem.trains):
        spans: list[Occupation] = []
        latest: dict[str, int] = {}
        for event, end in zip(runs[train], [*(each.time for each in runs[train][1:]), edge], strict=True):
            for name, release_time in operations[event.operation].resources:
                if name in latest and (span := spans[latest[name]]).end >= event.time:
                    spans[latest[name]] = span._replace(end=end, released=max(span.released, end + release_time))
                else:
                    latest[name] = len(spans)
                    spans.append(Occupation(name, event.time, end, end + release_time))
        result.append(spans)
    return result


def _rows(problem: DispatchProblem, used: set[str]) -> list[str]:
    """Resources in the order of the longest train's operations; each other one follows its train's previous one."""
    after: dict[str | None, str | None] = {None: None}
    for train in sorted(problem.trains, key=len, reverse=True):
        previous = None
        for resource in (use.resource for operation in train for use in operation.resources if use.resource in used):
            if resource not in after:
                after[resource], after[previous] = after[previous], resource
            previous = resource
    rows = []
    name = after[None]
    while name is not None:
        rows.append(name)
        name = after[name]
    return rows


def diagram(problem: DispatchProblem, solution: Solution, delays: Sequence[TrainDelay]) -> Any:
    """A plotly figure with one colour a train. The pale end of a bar is the release time."""
    from plotly import colors, graph_objects

    trains = occupations(problem, solution)
    used = {span.resource for spans in trains for span in spans}
    rows = {name: row for row, name in enumerate(_rows(problem, used))}
    bars = []
    for (train, delay, _), spans in zip(delays, trains, strict=True):
        held = [(span.resource, span.start, span.end) for span in spans]
        releasing = [(span.resource, span.end, span.released) for span in spans if span.released > span.end]
        colour = colors.qualitative.Dark24[train % len(colors.qualitative.Dark24)]
        for parts, state, opacity in ((held, "held", 1.0), (releasing, "being released", 0.35)):
            if parts:
                bars.append(
                    {
                        "type": "bar",
                        "orientation": "h",
                        "y": [rows[name] for name, _, _ in parts],
                        "base": [start for _, start, _ in parts],
                        "x": [end - start for _, start, end in parts],
                        "hovertext": [f"{label(name)}: {state} from {start} to {end}" for name, start, end in parts],
                        "hovertemplate": f"%{{hovertext}}<extra>train {train}</extra>",
                        "name": f"train {train}" + (f" (+{delay})" if delay else ""),
                        "legendgroup": str(train),
                        "showlegend": parts is held,
                        "marker": {"color": colour, "line": {"color": colour, "width": 0.5}},
                        "opacity": opacity,
                        "width": 0.8,
                    }
                )
    layout = {
        "title": f"Resources by time: cost {sum(delay.cost for delay in delays):,}",
        "barmode": "overlay",
        "height": min(_MOST_PIXELS, 300 + _ROW_PIXELS * len(rows)),
        "legend": {"title": "Train (delay)", "tracegroupgap": 0},
        "xaxis": {"title": "Time", "tickformat": "d", "showgrid": True},
        "yaxis": {"tickvals": list(rows.values()), "ticktext": list(map(label, rows)), "autorange": "reversed"},
    }
    return graph_objects.Figure(bars, layout)


def write_diagram(problem: DispatchProblem, solution: Solution, delays: Sequence[TrainDelay], path: str | Path) -> None:
    write_figure(diagram(problem, solution, delays), path)
