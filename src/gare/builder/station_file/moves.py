"""The file's `moves`: other operators' trains, which only cross a throat."""

from collections.abc import Iterator, Mapping

from gare.builder.station import OtherTrain
from gare.builder.station_file.throats import Facing
from gare.builder.station_file.values import MAX_NAMES, MAX_TRACKS, moment, names_day, one_or_more
from gare.io.document import Field
from gare.io.faults import shown, suggestion
from gare.io.schema import ANYTHING, NAME, list_of, optional, table, then, whole
from gare.model import Gate

_NAME = then(NAME, lambda name: " ".join(name.split()))
_MOVE = table(
    throat=_NAME,
    **{"from": _NAME, "to": _NAME},
    from_track=optional(whole(1, MAX_TRACKS)),
    to_track=optional(whole(1, MAX_TRACKS)),
    time=one_or_more(then(ANYTHING, lambda value: (moment(value), not names_day(value)))),
)
MOVES = optional(list_of(_MOVE, MAX_NAMES))


def read_moves(array: Field, throats: Mapping[str, Facing]) -> Iterator[OtherTrain]:
    for entry in array.items():
        if (throat := entry["throat"].value) not in throats:
            entry["throat"].refuse(f"there is no throat {shown(throat)}{suggestion(throat, throats)}")
            continue
        origin, destination = (_gate(entry, end, throats[throat]) for end in ("from", "to"))
        if origin and destination:
            if origin.side == destination.side:
                entry["to"].refuse("a move crosses to the throat's other side, but both its ends are on one")
            yield from (OtherTrain(origin, destination, time, daily) for time, daily in entry["time"].value)


def _gate(entry: Field, end: str, facing: Facing) -> Gate | None:
    name, track = entry[end].value, entry[f"{end}_track"]
    if name not in facing:
        entry[end].refuse(f"{shown(name)} does not meet {shown(entry['throat'].value)}{suggestion(name, facing)}")
    elif (count := len(facing[name])) < (track.value or 1) or (count > 1 and not track.given):
        track.refuse(f"say which track of {shown(name)} it takes, from 1 at the top to {count}")
    else:
        return facing[name][int(track.value or 1) - 1]
    return None
