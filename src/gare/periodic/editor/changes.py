"""What a planner does to trains. Each change gives a new timetable, valid or not, or raises InputError."""

from collections.abc import Sequence, Set
from dataclasses import replace

from gare.errors import InputError
from gare.io.faults import shown
from gare.io.numbers import MAX_WHOLE
from gare.io.times import format_duration as clock
from gare.model import DAY
from gare.periodic.editor import services
from gare.periodic.model import MAX_CALLS, Direction, Line, Timetable, Timing, Train

_NEAR = 6 * 3600  # a time of day that is typed means the day on which it lies this near to the old time


def delayed(line: Line, timetable: Timetable, names: Set[str], k: int, seconds: int) -> Timetable:
    """These trains leave location k so much later, or earlier, and the rest of each run follows."""
    trains = (_delayed(line, train, k, seconds) if train.name in names else train for train in timetable.trains)
    return replace(timetable, trains=tuple(trains))


def _delayed(line: Line, train: Train, k: int, seconds: int) -> Train:
    path, calls = line.path(train.direction), dict(train.calls)
    for j in path[path.index(k) :]:
        arrival, departure, _ = calls[name := line.locations[j].name]
        calls[name] = Timing(arrival if j == k != path[0] else arrival + seconds, departure + seconds)
    arrival, departure, _ = calls[name := line.locations[k].name]
    if seconds < 0 and departure < arrival:
        raise InputError(f"{train.name} cannot leave {name} before it arrives there, at {clock(arrival)}")
    return _within_time(replace(train, calls=calls))


def retimed(line: Line, train: Train, k: int, time: int, arrival: bool) -> tuple[int, int]:
    """The departure to move, and by how much, for this time at location k. An arrival moves the last station's."""
    call, path = train.calls[line.locations[k].name], line.path(train.direction)
    seconds = time - (call.arrival if arrival else call.departure)
    if time < DAY and abs(nearest := (seconds + DAY // 2) % DAY - DAY // 2) <= _NEAR:
        seconds = nearest
    if arrival and k != path[0]:
        k = next(j for j in reversed(path[: path.index(k)]) if not line.is_halt(j))
    return k, seconds


def non_stop(line: Line, name: str, direction: Direction, train_type: str, start: int) -> Train:
    calls = {line.locations[line.path(direction)[0]].name: Timing(start, start)}
    for section, _, k in line.legs(direction):
        start += line.running_time(section, train_type, direction)
        calls[line.locations[k].name] = Timing(start, start)
    return Train(name, direction, train_type, "", calls)


def copied(line: Line, train: Train, name: str, start: int) -> Train:
    """Notes, such as a crew, were typed for the original only."""
    return _delayed(line, replace(train, name=name, notes={}), line.path(train.direction)[0], start - train.start)


def added(line: Line, timetable: Timetable, train: Train) -> Timetable:
    """A copy stays in its service if it is that service's next train; otherwise it has none."""
    if any(other.name == train.name for other in timetable.trains):
        raise InputError(f"there is a train {shown(train.name)} already")
    if (len(timetable.trains) + 1) * len(line.locations) > MAX_CALLS:
        raise InputError(f"trains times locations would be past the limit of {MAX_CALLS:,}")
    if train.service and (longer := services.extended(line, timetable, _within_time(train))):
        return longer
    return replace(timetable, trains=(*timetable.trains, _within_time(replace(train, service=""))))


def removed(line: Line, timetable: Timetable, trains: Sequence[Train]) -> Timetable:
    """Without these trains, which are of one service and direction."""
    if len(trains) == len(timetable.trains):
        raise InputError("a timetable needs a train; add another first")
    names = {train.name for train in trains}
    if trains[0].service:
        return services.without(line, timetable, trains[0].service, trains[0].direction, names)
    return replace(timetable, trains=tuple(train for train in timetable.trains if train.name not in names))


def _within_time(train: Train) -> Train:
    times = [time for call in train.calls.values() for time in call[:2]]
    if min(times) < 0:
        raise InputError(f"{train.name} cannot run before 00:00:00")
    if max(times) > MAX_WHOLE:
        raise InputError(f"{train.name} would run past the limit of {MAX_WHOLE // DAY:,} days")
    return train
