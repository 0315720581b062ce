"""Writing an instance into a folder, so that nothing of the user's is lost.

The folder keeps a checksum of each table as it was written. A table that lacks one, or no longer fits it, may hold the
user's edits, so it is copied aside before it is replaced.
"""

import os
from collections.abc import Sequence
from contextlib import suppress
from hashlib import sha256
from itertools import count
from pathlib import Path

from gare.builder.traffic import some
from gare.errors import Fault, InputError
from gare.io.document import toml_document
from gare.io.faults import shown
from gare.io.instance_file import read_instance
from gare.io.instance_file.writing import format_instance, left_over, replace_tables
from gare.io.output import ensure_writable, make_folder, write_atomically
from gare.io.text import printable, read_bytes, read_text
from gare.io.times import format_time
from gare.model import Instance

STATION_FILE, TIMETABLE_FILE = "station.toml", "timetable.csv"
CHECKSUMS = ".written.sha256"  # as the sha256sum command writes them
DRAFTED = ".surveyed.sha256"

_IMPOSED = "imposedConsumptions.csv"


def write_folder(
    folder: Path, instance: Instance, invented: str | None, timetable: str | None, inputs: Sequence[Path], force: bool
) -> list[str]:
    """For `build`; gives its warnings. `force` replaces an instance, but never an input or a file to correct."""
    tables, station = format_instance(instance), folder / STATION_FILE
    if invented and os.path.lexists(station):
        if not _says_the_same(station, invented):
            cause = f"it may hold your corrections, so it is not replaced; build with --station {station}, or remove it"
            raise InputError(Fault(cause, str(station)))
        invented = None
    make_folder(folder)
    for name in (*tables, *left_over(tables), *[STATION_FILE] * bool(invented), *[TIMETABLE_FILE] * bool(timetable)):
        ensure_writable(folder / name, *inputs)
    if not force and (name := next((name for name in tables if os.path.lexists(folder / name)), "")):
        raise InputError(Fault(f"it already has {name}; --force replaces the instance in it", str(folder)))
    if _IMPOSED in _edited(folder, tables):
        _refuse_to_drop_moves(folder, instance)
    if invented:
        write_atomically(station, invented)
    if timetable is None:
        return write_tables(folder, tables)
    if os.path.islink(own := folder / TIMETABLE_FILE) or own.name in _edited(folder, {own.name: timetable}):
        kept = f"{printable(str(own))} may hold your edits, so it is left as it is, and this instance lacks them"
        return [*write_tables(folder, tables), f"{kept}; build with --timetable to use it, or remove it"]
    write_atomically(own, timetable)
    return write_tables(folder, tables, _checksum(TIMETABLE_FILE, timetable.encode()))


def write_tables(folder: Path, tables: dict[str, str], timetable: bytes = b"") -> list[str]:
    """Write each file's text. The warnings say where edited tables were kept. `timetable` is its checksum, if new."""
    make_folder(folder)
    if not timetable and os.path.isfile(folder / CHECKSUMS):
        lines = read_bytes(folder / CHECKSUMS).splitlines(keepends=True)
        timetable = b"".join(line for line in lines if line.endswith(f"  {TIMETABLE_FILE}\n".encode()))
    warnings = []
    if edited := _edited(folder, tables):
        aside = next(path for number in count(1) if not os.path.lexists(path := folder / f"replaced-{number}"))
        make_folder(aside)
        for name, data in edited.items():
            write_atomically(aside / name, data)
        kept = printable(str(aside))
        warnings.append(f"these tables may hold your edits, which the new ones lack; see {kept} for: {some(edited)}")
    replace_tables(folder, tables)
    checksums = (_checksum(name, text.encode()) for name, text in tables.items())
    write_atomically(folder / CHECKSUMS, b"".join((*checksums, timetable)))
    return warnings


def write_drafts(folder: Path, drafts: dict[str, str], source: Path) -> None:
    """For `survey`. They belong together, so none is written if any may hold the user's corrections."""
    if edited := [name for name in _edited(folder, drafts, DRAFTED) if name in drafts]:
        cause = f"nothing is written, since you may have edited {some(edited)}; give another folder, or remove them"
        raise InputError(Fault(cause, str(folder)))
    make_folder(folder)
    for name in drafts:
        ensure_writable(folder / name, source)
    for name, text in drafts.items():
        write_atomically(folder / name, text)
    write_atomically(folder / DRAFTED, b"".join(_checksum(name, text.encode()) for name, text in drafts.items()))


def _edited(folder: Path, tables: dict[str, str], checksums: str = CHECKSUMS) -> dict[str, bytes]:
    """What these tables would replace, unless it is the same or is known to be gare's own."""
    names = checksums, *tables, *left_over(tables)
    old = {name: read_bytes(folder / name) for name in names if os.path.isfile(folder / name)}
    record = old.pop(checksums, b"")
    return {
        name: data
        for name, data in old.items()
        if data != tables.get(name, "").encode() and _checksum(name, data) not in record
    }


def _checksum(name: str, data: bytes) -> bytes:
    return f"{sha256(data).hexdigest()}  {name}\n".encode()


def _refuse_to_drop_moves(folder: Path, instance: Instance) -> None:
    """They are not carried over, because a change to the station may have given their gates other numbers."""
    try:
        moves = read_instance(folder).imposed_moves
    except InputError:
        return  # no plan can have relied on them, and the table is still kept aside
    if lacking := sorted(set(moves) - set(instance.imposed_moves), key=lambda move: (move.time, move)):
        origin, destination, time = lacking[0]
        cause = (
            f"it was edited, and the new instance would lack {len(lacking):,} of its moves, the first on "
            f"{shown(origin.resource)} from {origin.label} to {destination.label} at {format_time(time)}; "
            "give them in the station file as [[moves]], or remove their rows"
        )
        raise InputError(Fault(cause, str(folder / _IMPOSED)))


def _says_the_same(station: Path, text: str) -> bool:
    """Comments and spacing do not count."""
    with suppress(InputError):
        return bool(toml_document(read_text(station), "").value == toml_document(text, "").value)
    return False
