"""What the page may ask for: one method an action. Each answers with a notice for the planner."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeVar

from gare.errors import InputError
from gare.io.faults import shown
from gare.io.tables import parse_name
from gare.io.text import composed
from gare.io.times import format_duration, parse_duration
from gare.periodic.checker import check
from gare.periodic.editor import changes, services
from gare.periodic.editor.draft import EditedTimetable
from gare.periodic.editor.view import OF_REQUEST
from gare.periodic.io.values import parse_type
from gare.periodic.model import Direction, Timetable, Train
from gare.runtime.deadline import Deadline

T = TypeVar("T")

MEND_SECONDS = 30
_MOST_REASONS = 5


class Notice(NamedTuple):
    text: str = ""
    kind: str = "done"  # or refused, or changed-on-disk
    details: tuple[str, ...] = ()


class PageRequest:
    """A request of the page. With `series`, it is for the train's whole service in that direction."""

    def __init__(self, fields: Mapping[str, Any]) -> None:
        self.fields = fields

    def get(self, name: str, kind: type[T]) -> T:
        if type(value := self.fields.get(name)) is not kind:
            raise InputError(f"{name} must be of type {kind.__name__}")
        return value

    def flag(self, name: str) -> bool:
        return self.fields.get(name) is True

    def parsed(self, name: str, parse: Callable[[str], T]) -> T:
        text = composed(self.get(name, str).strip())
        try:
            text.encode()
            return parse(text)
        except ValueError as error:
            raise InputError(str(error)) from None


class Actions:
    NAMES = ("move", "retime", "add", "remove", "lock", "unlock", "accept", "mend", "undo", "redo", "save", "reload")

    def __init__(self, draft: EditedTimetable) -> None:
        self.draft, self.line = draft, draft.line
        self.mending = Deadline(0)

    @property
    def timetable(self) -> Timetable:
        return self.draft.state.timetable

    def move(self, order: PageRequest) -> Notice:
        return self._delay(order, self._location(order), order.get("seconds", int))

    def retime(self, order: PageRequest) -> Notice:
        train, time = self._train(order), order.parsed("time", _parse_clock)
        return self._delay(
            order, *changes.retimed(self.line, train, self._location(order), time, order.flag("arrival"))
        )

    def add(self, order: PageRequest) -> Notice:
        name, start = order.parsed("name", parse_name), order.parsed("time", _parse_clock)
        if order.flag("copy"):
            train = changes.copied(self.line, self._train(order), name, start)
        else:
            train_type = order.parsed("type", lambda text: parse_type(self.line, text))
            train = changes.non_stop(self.line, name, order.parsed("direction", Direction), train_type, start)
        self.draft.change(changes.added(self.line, self.timetable, train))
        service = self.timetable.trains[-1].service
        return Notice(f"Added {name} to service {service}." if service else f"Added {name}, in no service.")

    def remove(self, order: PageRequest) -> Notice:
        trains = self._trains(order)
        timetable = changes.removed(self.line, self.timetable, trains)
        return self._change_services(f"Removed {_named(trains)}.", timetable)

    def lock(self, order: PageRequest) -> Notice:
        trains = self._trains(order)
        self.draft.change(self.timetable, self.draft.state.locked | {train.name for train in trains})
        return Notice(f"Locked {_named(trains)}: Mend will work round {'them' if trains[1:] else 'it'}.")

    def unlock(self, order: PageRequest) -> Notice:
        trains = self._trains(order)
        self.draft.change(self.timetable, self.draft.state.locked - {train.name for train in trains})
        return Notice(f"Unlocked {_named(trains)}.")

    def accept(self, order: PageRequest) -> Notice:
        if (service := order.get("service", str)) not in self.timetable.requests:
            raise InputError(f"there is no service {shown(service)}")
        timetable = services.accepted(self.line, self.timetable, service)
        own = timetable.requests.keys() - (self.timetable.requests.keys() - {service})
        trains = {train.name for train in timetable.trains if train.service in own}
        broken = (one for one in check(self.line, timetable).violations if one.rule in OF_REQUEST)
        if left := [
            one.message for one in broken if trains.intersection(one.trains) or f"service {service} " in one.message
        ]:
            text = f"The request of service {service} cannot be made to fit its trains, so nothing is changed."
            return Notice(text, "refused", tuple(left[:_MOST_REASONS]))
        return self._change_services(f"The request of service {service} now fits its trains.", timetable)

    def mend(self, _: PageRequest) -> Notice:
        self.mending = Deadline(MEND_SECONDS)
        from gare.periodic.solver.mend import mend

        old, locked, _reading = self.draft.state
        mended = mend(self.line, old, locked, self.mending)
        if reasons := mended.reasons:
            more = (f"and {len(reasons) - _MOST_REASONS:,} more",) if reasons[_MOST_REASONS:] else ()
            text = "Mend is impossible: these cannot all hold." if mended.together else "Mend is impossible."
            return Notice(text, "refused", reasons[:_MOST_REASONS] + more)
        if not mended.timetable:
            cause = "was stopped" if self.mending.stopped else f"found no timetable in {MEND_SECONDS} s"
            return Notice(f"Mend {cause}. Nothing has moved.", "refused")
        self.draft.change(mended.timetable)
        moved = {new.name: _farthest(was, new) for was, new in zip(old.trains, self.timetable.trains, strict=True)}
        if not (trains := [train for train in old.trains if moved[train.name]]):
            return Notice("There is nothing to mend.")
        text = f"Mended: moved {_named(trains)}, by at most {format_duration(max(moved.values()))}."
        longer = self.timetable.total_journey - old.total_journey
        change = f"{format_duration(abs(longer))} {'longer' if longer > 0 else 'shorter'}" if longer else "the same"
        text += f" The total journey time is {change}."
        proof = "" if mended.least else " A smaller change may exist."
        return Notice(text + proof + ("" if locked else " No train was locked, so any could move."))

    def undo(self, _: PageRequest) -> Notice:
        self.draft.undo()
        return Notice()

    def redo(self, _: PageRequest) -> Notice:
        self.draft.redo()
        return Notice()

    def save(self, order: PageRequest) -> Notice:
        if not order.flag("overwrite") and self.draft.changed_on_disk():
            return Notice("Not saved: the file has changed on disk.", "changed-on-disk")
        self.draft.save()
        return Notice("Saved.")

    def reload(self, _: PageRequest) -> Notice:
        self.draft.reload()
        return Notice("Loaded the file. Undo brings back what you had.")

    def _delay(self, order: PageRequest, k: int, seconds: int) -> Notice:
        trains = self._trains(order)
        self.draft.change(changes.delayed(self.line, self.timetable, {train.name for train in trains}, k, seconds))
        amount = f"{format_duration(abs(seconds))} {'later' if seconds > 0 else 'earlier'}"
        return Notice(f"Moved {_named(trains)} {amount} from {self.line.locations[k].name}." if seconds else "")

    def _change_services(self, text: str, timetable: Timetable) -> Notice:
        new = [name for name in timetable.requests if name not in self.timetable.requests]
        parts = {name: [train for train in timetable.trains if train.service == name] for name in new}
        self.draft.change(timetable)
        return Notice(text, details=tuple(f"Service {name} is new, for {_named(one)}." for name, one in parts.items()))

    def _location(self, order: PageRequest) -> int:
        if (k := order.get("location", int)) not in range(len(self.line.locations)):
            raise InputError(f"the line has no location {k}")
        return k

    def _train(self, order: PageRequest) -> Train:
        name = order.get("train", str)
        if not (train := next((train for train in self.timetable.trains if train.name == name), None)):
            raise InputError(f"there is no train {shown(name)}")
        return train

    def _trains(self, order: PageRequest) -> list[Train]:
        train = self._train(order)
        if not (order.flag("series") and train.service):
            return [train]
        return [
            one for one in self.timetable.trains if (one.service, one.direction) == (train.service, train.direction)
        ]


def _parse_clock(text: str) -> int:
    try:
        return parse_duration(text)
    except ValueError:
        raise ValueError(f"{shown(text)} is not a time such as 07:45 or 07:45:30") from None


def _named(trains: list[Train]) -> str:
    return ", ".join(train.name for train in trains) if len(trains) <= 3 else f"{len(trains)} trains"


def _farthest(old: Train, new: Train) -> int:
    pairs = ((call, new.calls[name]) for name, call in old.calls.items())
    return max(max(abs(now.arrival - was.arrival), abs(now.departure - was.departure)) for was, now in pairs)
