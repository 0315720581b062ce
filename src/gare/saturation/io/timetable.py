"""The timetable file: JSON that gives each train's route and start."""

from pathlib import Path

import orjson

from gare.io.document import json_document
from gare.io.faults import shown
from gare.io.output import write_atomically
from gare.io.schema import ANYTHING, NAME, list_of, table, then, whole
from gare.io.text import composed, read_text
from gare.saturation.model import JunctionTrain, Timetable
from gare.saturation.validation import MAX_START, ensure_valid_timetable

FORMAT, VERSION = "gare-timetable", 1

MAX_BYTES = 16 * 2**20
MAX_TRAINS = 100_000

# JSON may spell an accent with an escape.
_TRAIN = table("an object", id=NAME, route=then(NAME, composed), start=whole(-MAX_START, MAX_START))
_SCHEMA = table(format=ANYTHING, version=ANYTHING, trains=list_of(_TRAIN, MAX_TRAINS))


def read_timetable(path: str | Path) -> Timetable:
    """The trains as written. Whether their routes exist and their starts are allowed is for the checker to say."""
    document = json_document(read_text(path, MAX_BYTES), str(path))
    document.require_format(FORMAT, VERSION)
    trains: dict[str, JunctionTrain] = {}
    for entry in document.shaped(_SCHEMA)["trains"].items():
        train = JunctionTrain(**entry.value)
        if trains.setdefault(train.id, train) is not train:
            entry["id"].refuse(f"{shown(train.id)} is the id of an earlier train")
    document.raise_any()
    return tuple(trains.values())


def write_timetable(timetable: Timetable, path: str | Path) -> None:
    """One train a line, so that the file reads as a table."""
    ensure_valid_timetable(timetable)
    trains = ",".join(f"\n  {orjson.dumps(train._asdict()).decode()}" for train in timetable)
    write_atomically(path, f'{{"format": "{FORMAT}", "version": {VERSION}, "trains": [{trains}\n]}}\n')
