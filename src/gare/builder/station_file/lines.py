"""The file's `lines`, and the direction in which each of their tracks is run."""

from collections.abc import Iterator

from gare.builder.station import ApproachLine
from gare.builder.station_file.values import MAX_NAMES, declared, labels, one_or_more
from gare.io.document import Field
from gare.io.faults import shown
from gare.io.schema import list_of, named, one_of, optional, table, whole
from gare.model import LineTrack, Running

_TRACKS = {str(direction): optional(one_or_more()) for direction in Running}
_RUNNING = optional(one_of("right", "left", "either"))
_WAYS = {"heading": optional(whole(0, 360)), "bearings": optional(list_of(whole(0, 360), MAX_NAMES), ())}
LINES = named(table(services=labels(), towards=labels(), running=_RUNNING, **_TRACKS, **_WAYS), MAX_NAMES, least=1)


class Lines:
    """A throat lists a line by its own name, as in `Main x2`, or by the names that the line gives its tracks."""

    def __init__(self, section: Field, entries: dict[str, Field]) -> None:
        """`entries` has the place of every name in the file, and gains these."""
        self.entries = entries
        self.lines: dict[str, ApproachLine] = {}
        self.named_tracks: dict[str, LineTrack] = {}
        for key, entry in section.entries():
            for name in self._new_names(key, entry):
                self.lines[name] = ApproachLine(
                    name,
                    throat="",
                    side="",
                    services=entry["services"].value,
                    towards=entry["towards"].value,
                    heading=entry["heading"].value,
                    bearings=tuple(entry["bearings"].value),
                )
                for direction in Running:
                    for item in entry[direction].items():
                        for track in self._new_names(item.value, item):
                            self.named_tracks[track] = LineTrack(track, name, direction)

    def line_of(self, name: str) -> str:
        """The name itself, unless it is a track's."""
        return self.named_tracks[name].line if name in self.named_tracks else name

    def tracks(self, line: str, names: list[str]) -> list[LineTrack]:
        """`names` are those by which its throat lists it, from top to bottom."""
        count = names.count(line)
        usual = enumerate(self._directions(line, count), 1)
        unnamed = (LineTrack(f"track {number} of {line}" if count > 1 else line, line, way) for number, way in usual)
        return [self.named_tracks.get(name) or next(unnamed) for name in names]

    def is_guessed(self, line: str, names: list[str]) -> bool:
        """Whether some of its tracks are one-way though the file does not say so."""
        return names.count(line) > 1 and not self.entries[line]["running"].given

    def _directions(self, line: str, count: int) -> list[Running]:
        """Half of the tracks go each way, and one in the middle goes both. Side A is on the left."""
        running = self.entries[line]["running"].value or "right"
        if running == "either":
            return [Running.BOTH] * count
        upper = [Running.IN] * (count // 2) + [Running.BOTH] * (count % 2) + [Running.OUT] * (count // 2)
        return upper if (running == "right") == (self.lines[line].side == "B") else upper[::-1]

    def _new_names(self, key: str, place: Field) -> Iterator[str]:
        for name in declared(key, place):
            if name in self.entries:
                place.refuse(f"{shown(name)} is already the name of something else")
            elif len(self.lines) + len(self.named_tracks) == 2 * MAX_NAMES:
                place.refuse(f"the lines and their tracks are past the limit of {2 * MAX_NAMES:,}")
                return
            else:
                self.entries[name] = place
                yield name
