"""Writing what was built, so that nothing of the user's is lost."""

import os
from collections.abc import Sequence
from pathlib import Path

from gare.errors import Fault, InputError
from gare.io.instance_file import write_instance
from gare.io.instance_file.layout import COLUMNS
from gare.io.output import ensure_writable, make_folder, write_atomically
from gare.io.text import read_text
from gare.model import Instance

STATION_FILE = "station.toml"


def write_folder(folder: Path, instance: Instance, invented: str | None, inputs: Sequence[Path], force: bool) -> None:
    """`force` replaces an instance, but never an input, nor a station file that differs from the invented one."""
    tables, station = [folder / f"{name}.csv" for name in COLUMNS], folder / STATION_FILE
    if invented and os.path.lexists(station) and read_text(station) != invented:
        cause = f"it may hold your corrections, so it is not replaced; build with --station {station}, or remove it"
        raise InputError(Fault(cause, str(station)))
    make_folder(folder)
    for path in (*tables, *([station] if invented else [])):
        ensure_writable(path, *inputs)
    if not force and (table := next(filter(os.path.lexists, tables), None)):
        raise InputError(Fault(f"it already has {table.name}; --force replaces the instance in it", str(folder)))
    if invented:
        write_atomically(station, invented)
    write_instance(instance, folder)
