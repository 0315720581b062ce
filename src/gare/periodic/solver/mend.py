"""Mending: the valid timetable that is nearest to a given one, round trains that are locked.

The program starts with the trains that the checker complains of, and with the rules that they break. Whatever its
solution breaks in turn is added, until the checker accepts one. Each program is thus a relaxation: if it has no
solution there is none, and its optimum, once accepted, is the least change.
"""

from collections.abc import Set
from dataclasses import dataclass, replace

from gare.periodic.checker import PeriodicViolation, check, violations_of
from gare.periodic.model import Line, Timetable, Train
from gare.periodic.solver.moves import Moves
from gare.runtime.deadline import Deadline

_ROUND_SHARE = 0.25  # of the time left, after which a round that has a solution goes on with it
_MOST_AT_ONCE = 12  # trains of no service; each needs variables of its own
_A_TURN = 3


@dataclass(frozen=True)
class Mended:
    """With neither a timetable nor reasons, none was found in the time."""

    timetable: Timetable | None = None
    least: bool = False  # proved to be the least change
    reasons: tuple[str, ...] = ()  # why there is none
    together: bool = False  # the reasons are demands that cannot all hold, rather than each being enough


def mend(line: Line, timetable: Timetable, locked: Set[str], deadline: Deadline) -> Mended:
    """Move departures, by the least sum of seconds. Services keep their periods, and no request is changed.

    A day that repeats is mended as one, even if that spreads it over 24 hours: its first trains still run next morning.
    """
    violations = check(line, timetable).violations
    if fixed := [one for one in violations if _beyond_mending(one, locked)]:
        return Mended(reasons=tuple(map(_why_fixed, fixed)))
    named = {name for violation in violations for name in violation.trains} - locked
    loose = [train for train in timetable.trains if train.name in named and not train.service]
    if len(loose) > _MOST_AT_ONCE:
        mended = _by_turns(line, timetable, locked, loose, deadline)
    else:
        mended = _exactly(line, timetable, locked, timetable.repeats, deadline)
    if (found := mended.timetable) and found.repeats and not timetable.repeats and not check(line, found).feasible:
        return Mended(mend(line, found, locked, deadline).timetable)  # the moves have brought it within one day
    return mended


def _by_turns(line: Line, timetable: Timetable, locked: Set[str], loose: list[Train], deadline: Deadline) -> Mended:
    """Take the loose trains out and mend the rest. Then put them back a few at a time, round all that is settled."""
    waiting = sorted(loose, key=lambda train: train.start)
    names, repeats = {train.name for train in loose}, timetable.repeats
    rest = replace(timetable, trains=tuple(train for train in timetable.trains if train.name not in names))
    if not (settled := (mended := _exactly(line, rest, locked, repeats, deadline)).timetable):
        return mended
    for first in range(0, len(waiting), _A_TURN):
        fuller = replace(settled, trains=(*settled.trains, *waiting[first : first + _A_TURN]))
        placed = {train.name for train in settled.trains}
        if not (settled := _exactly(line, fuller, placed, repeats, deadline).timetable):
            return Mended()
    trains = {train.name: train for train in settled.trains}
    return Mended(replace(timetable, trains=tuple(trains[train.name] for train in timetable.trains)))


def _exactly(line: Line, timetable: Timetable, locked: Set[str], repeats: bool, deadline: Deadline) -> Mended:
    violations = violations_of(line, timetable, repeats)
    moves, mended, least = Moves(line, timetable, locked, repeats), timetable, True
    while violations:
        for violation in violations:
            if deadline.expired():
                return Mended()
            moves.forbid(violation)
        found, least = moves.nearest(deadline, _ROUND_SHARE)
        if not found:
            return Mended(reasons=moves.obstacles(deadline) if least else (), together=True)
        mended, violations = found, violations_of(line, found, repeats)
    return Mended(mended, least)


def _beyond_mending(violation: PeriodicViolation, locked: Set[str]) -> bool:
    if violation.rule in ("window", "frequency"):  # which train is first, or next, depends on the unlocked ones too
        return False
    return violation.rule in ("path", "trains") or set(violation.trains) <= locked


def _why_fixed(violation: PeriodicViolation) -> str:
    if violation.rule in ("path", "trains"):
        return f"{violation.message}, which no move can change"
    return f"{violation.message} (locked: {', '.join(violation.trains)})"
