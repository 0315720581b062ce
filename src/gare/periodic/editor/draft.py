"""The timetable being edited: its history, and the file that it came from."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from gare.errors import Fault, InputError
from gare.io.faults import Faults
from gare.io.output import write_atomically
from gare.io.text import read_bytes
from gare.periodic.checker import path as path_rule
from gare.periodic.io.timetable import MAX_BYTES, format_timetable, read_timetable
from gare.periodic.model import Line, Timetable, Timing

MAX_UNDO = 500


class State(NamedTuple):
    timetable: Timetable
    locked: frozenset[str] = frozenset()
    reading: int = 0  # of the file, that it goes back to


class EditedTimetable:
    def __init__(self, line: Line, path: Path) -> None:
        self.line, self.path = line, path
        self.past: list[State] = []
        self.future: list[State] = []
        self.revision = 0  # tells a page that another has changed the draft
        self._bytes: list[bytes] = []  # by reading: the file as it was then, or as it was last saved from there
        self.state = State(self._read())

    @property
    def unsaved(self) -> bool:
        return self.state.timetable != self._saved

    def change(self, timetable: Timetable, locked: frozenset[str] | None = None, reading: int | None = None) -> None:
        locked = (self.state.locked if locked is None else locked) & {train.name for train in timetable.trains}
        state = State(timetable, locked, self.state.reading if reading is None else reading)
        if state != self.state:
            self.past, self.future = [*self.past[1 - MAX_UNDO :], self.state], []
            self.state = state
            self.revision += 1

    def undo(self) -> None:
        self._step(self.past, self.future)

    def redo(self) -> None:
        self._step(self.future, self.past)

    def reload(self) -> None:
        """Take the file as it is now. This too can be undone."""
        timetable = self._read()
        is_same = self._bytes[-1] == self._bytes[self.state.reading]
        self.change(timetable, reading=None if is_same else len(self._bytes) - 1)

    def changed_on_disk(self) -> bool:
        """From the version that this state was made of. After a load that was undone, that is the older."""
        try:
            return read_bytes(self.path, MAX_BYTES) != self._bytes[self.state.reading]
        except InputError:
            return True

    def save(self) -> None:
        data = format_timetable(self.line, self.state.timetable).encode()
        write_atomically(self.path, data)
        self._saved, self._bytes[self.state.reading] = self.state.timetable, data

    def _step(self, source: list[State], target: list[State]) -> None:
        if source:
            target.append(self.state)
            self.state = source.pop()
            self.revision += 1

    def _read(self) -> Timetable:
        if self.path.exists() and not self.path.is_file():
            raise InputError(Fault("cannot be edited: it is not an ordinary file", str(self.path)))
        data = read_bytes(self.path, MAX_BYTES)  # first, so that a change in between is seen as one
        timetable = read_timetable(self.line, self.path)
        astray = [violation for train in timetable.trains for violation in path_rule(self.line, train)]
        if astray:
            faults = Faults()
            faults.add(*(Fault(f"{one.message}, so it cannot be drawn", str(self.path), one.line) for one in astray))
            faults.raise_any()
        # Lines of the file mean nothing once it is edited, and would make equal timetables differ.
        trains = (
            replace(one, calls={k: Timing(*call[:2]) for k, call in one.calls.items()}) for one in timetable.trains
        )
        self._saved = replace(timetable, trains=tuple(trains))
        self._bytes.append(data)
        return self._saved
