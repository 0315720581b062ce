"""Which of the station's lines a train may take."""

from collections.abc import Sequence

from gare.builder.geometry import angle_between
from gare.builder.station import ApproachLine
from gare.builder.traffic import TimetabledCall, folded, some
from gare.io.faults import shown

EITHER = " or "  # between the lines that a train may take
# Degrees by which a line may fit a train's way less well than the best does, by its shape and by its next stop
AS_LIKELY_BY_SHAPE, AS_LIKELY_BY_STOP = 12, 25


def lines_for(call: TimetabledCall, lines: Sequence[ApproachLine]) -> list[ApproachLine]:
    """The nearest place that a line names decides; then a line that names the service goes before one open to all."""
    if not call.services and call.places:  # as on a sheet, which names the line itself
        for names in ([call.places[0]], call.places[0].split(EITHER)):
            if len(own := [line for line in lines if folded(line.name) in map(folded, names)]) == len(names):
                return own
    open_to = [line for line in lines if not line.services or call.is_among(line.services)]
    if not (named := _naming(call, open_to)):
        open_to = [line for line in open_to if line.heading is not None or not (line.towards and call.places)]
    fitting = [line for line in named or open_to if line.services] or named or open_to
    return fitting if named or not are_open(fitting) else _on_its_way(call, fitting)


def are_open(lines: Sequence[ApproachLine]) -> bool:
    """Whether a train may be left to take any of them."""
    return bool(lines) and all(line.heading is not None for line in lines)


def is_guessed(call: TimetabledCall, lines: Sequence[ApproachLine]) -> bool:
    """Whether neither the station file nor the train's shape tells its one line."""
    fitting = lines_for(call, lines)
    is_plain = len(fitting) == 1 and (call.heading is not None or len(lines) == 1)
    return are_open(fitting) and not is_plain and not _naming(call, fitting) and EITHER not in "".join(call.places[:1])


def misfit(call: TimetabledCall, line: ApproachLine) -> float:
    """The degrees between an open line and a train's shape, or else its next stop. With neither, all lines fit."""
    if call.direction is None or line.heading is None:
        return 0
    ways = line.bearings if call.heading is None and line.bearings else [line.heading]
    return min(angle_between(call.direction, way) for way in ways)


def why_not(call: TimetabledCall, fitting: Sequence[ApproachLine]) -> str:
    details = [f"service {shown(name)}" for name in call.services[:1]]
    details += [f"{'from' if call.arrives else 'towards'} {shown(name)}" for name in call.places[:1]]
    train = f"{call} ({', '.join(details)})" if details else str(call)
    if not fitting:
        return f"no line takes {train}; add to a line's services or towards in the station file"
    remedy = "tell them apart by services or towards in the station file" if details else "fill in its line"
    return f"{train} could take any of the lines {some(line.name for line in fitting)}; {remedy}"


def _naming(call: TimetabledCall, lines: Sequence[ApproachLine]) -> list[ApproachLine]:
    for place in map(folded, call.places):
        if named := [line for line in lines if place in map(folded, (line.name, *line.towards))]:
            return named
    return []


def _on_its_way(call: TimetabledCall, lines: list[ApproachLine]) -> list[ApproachLine]:
    best = min(misfit(call, line) for line in lines)
    slack = AS_LIKELY_BY_STOP if call.heading is None else AS_LIKELY_BY_SHAPE
    return [line for line in lines if misfit(call, line) <= best + slack]
