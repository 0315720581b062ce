"""The timetable file: JSON that gives each train's route and start."""

from pathlib import Path

import orjson

from gare.io.faults import Faults, shown
from gare.io.jsonfile import parse_json
from gare.io.output import write_atomically
from gare.io.text import composed, read_text
from gare.saturation.io.fields import Field
from gare.saturation.model import Timetable, Train
from gare.saturation.validation import MAX_START, ensure_valid_timetable

FORMAT, VERSION = "gare-timetable", 1

MAX_BYTES = 16 * 2**20
MAX_TRAINS = 100_000


def read_timetable(path: str | Path) -> Timetable:
    """The trains as written. Whether their routes exist and their starts are allowed is for the checker to say."""
    text = read_text(path, MAX_BYTES)
    document = Field(parse_json(text, str(path)), str(path), text, Faults())
    document.require_format(FORMAT, VERSION)
    document.has_keys("format", "version", "trains")
    trains: dict[str, Train] = {}
    for entry in document["trains"].items(MAX_TRAINS, may_be_empty=True):
        if entry.has_keys("id", "route", "start"):
            route = composed(entry["route"].string())  # JSON may spell an accent with an escape
            train = Train(entry["id"].string(), route, entry["start"].integer(-MAX_START, MAX_START))
            if train.id and train.id in trains:
                entry["id"].refuse(f"{shown(train.id)} is the id of an earlier train")
            trains[train.id] = train
    document.faults.raise_any()
    return tuple(trains.values())


def write_timetable(timetable: Timetable, path: str | Path) -> None:
    """One train a line, so that the file reads as a table."""
    ensure_valid_timetable(timetable)
    trains = ",".join(f"\n  {orjson.dumps(train._asdict()).decode()}" for train in timetable)
    write_atomically(path, f'{{"format": "{FORMAT}", "version": {VERSION}, "trains": [{trains}\n]}}\n')
