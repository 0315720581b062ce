"""What the page draws: the draft and the checker's verdict on it, as plain data."""

from gare.io.text import printable
from gare.periodic.checker import PeriodicViolation, check
from gare.periodic.editor.draft import EditedTimetable
from gare.periodic.io.running_map import distances
from gare.periodic.model import Line, Train

_ON_SECTIONS = ("running time", "crossing", "headway", "closure")
OF_REQUEST = ("trains", "window", "frequency", "slack")  # rules that a change of the request can meet


def view(draft: EditedTimetable) -> dict[str, object]:
    line, (timetable, locked, _) = draft.line, draft.state
    verdict = check(line, timetable)
    sections = {line.between(k, k + 1): k for k in range(len(line.sections))}
    services = {train.name: train.service for train in timetable.trains}

    def conflict(violation: PeriodicViolation) -> dict[str, object]:
        rule, message, trains, resource, *_ = violation
        kind, places = ("section", sections) if rule in _ON_SECTIONS else ("location", line.index)
        service = None
        if rule in OF_REQUEST:
            named = (name for name in timetable.requests if message.startswith(f"service {name} has "))
            service = services[trains[0]] if trains else next(named)
        return {
            "rule": rule,
            "message": message,
            "trains": trains,
            "days": violation.days,
            "service": service,
            kind: places.get(resource or ""),
        }

    return {
        "file": printable(draft.path.name),
        "revision": draft.revision,
        "unsaved": draft.unsaved,
        "canUndo": bool(draft.past),
        "canRedo": bool(draft.future),
        "line": _line(line),
        "repeats": timetable.repeats,
        "closures": [closure._asdict() for closure in timetable.closures],
        "trains": [_train(line, train, train.name in locked) for train in timetable.trains],
        "journey": verdict.objective,
        "conflicts": list(map(conflict, verdict.violations)),
        "warnings": verdict.warnings,
    }


def _line(line: Line) -> dict[str, object]:
    places = enumerate(zip(line.locations, distances(line), strict=True))
    return {
        "locations": [
            {"name": one.name, "distance": distance, "halt": line.is_halt(k)} for k, (one, distance) in places
        ],
        "single": [line.is_single(k) for k in range(len(line.sections))],
        "types": line.types,
    }


def _train(line: Line, train: Train, locked: bool) -> dict[str, object]:
    """Its times are in the line's order, whichever way it runs."""
    calls = [train.calls[location.name] for location in line.locations]
    return {
        "name": train.name,
        "direction": train.direction.value,
        "type": train.type,
        "service": train.service,
        "locked": locked,
        "start": train.start,
        "journey": train.journey,
        "arrivals": [call.arrival for call in calls],
        "departures": [call.departure for call in calls],
    }
