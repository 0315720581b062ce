"""Finding the instances among some paths. A *set* is the folder that an instance lies in."""

import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from gare.errors import Fault, InputError
from gare.io.instance_file.sources import instance_name
from gare.io.text import printable

MAX_DEPTH = 3  # of sets within sets

_TELLTALE_TABLES = {"parameters.csv", "arrivals.csv", "departures.csv", "gates.csv", "inputdata.csv"}


class SetMember(NamedTuple):
    set: str
    name: str
    path: Path


def find_instances(paths: Iterable[Path]) -> list[SetMember]:
    """Each path is an instance or a folder of them. One that is named twice comes once."""
    found: dict[Path, SetMember] = {}
    faults = []
    for path in paths:
        if not os.path.exists(path):
            faults.append(Fault("there is no such file or folder", str(path)))
            continue
        instances = list(_within(path, MAX_DEPTH)) if os.path.isdir(path) else [path]
        if not instances:
            faults.append(Fault("it is not an instance, and holds none", str(path)))
        for instance in instances:
            whole = instance.resolve()
            home = whole.parent if whole.name.lower() == "inputdata.csv" else whole
            found.setdefault(whole, SetMember(printable(home.parent.name) or "root", instance_name(whole), instance))
    if faults:
        raise InputError(*faults)
    return list(found.values())


def natural_order(name: str) -> list[str | int]:
    """B2 before B10."""
    return [int(part) if number % 2 else part.casefold() for number, part in enumerate(re.split(r"([0-9]+)", name))]


def _within(folder: Path, depth: int) -> Iterator[Path]:
    try:
        entries = sorted(folder.iterdir(), key=lambda entry: natural_order(entry.name))
    except OSError:
        yield folder  # reading it as an instance will tell why it cannot be read
        return
    if any(entry.name.lower() in _TELLTALE_TABLES for entry in entries):
        yield folder
        return
    for entry in entries:
        if entry.name.startswith((".", "__MACOSX")) or not depth:
            continue
        if entry.is_dir():
            yield from _within(entry, depth - 1)
        elif entry.suffix.lower() == ".zip" or (entry.suffix.lower() == ".csv" and _has_banner(entry)):
            yield entry


def _has_banner(file: Path) -> bool:
    """Tells an all-in-one instance from the plans and tables that may lie beside it."""
    try:
        with file.open("rb") as stream:
            return b"/*" in stream.read(4096).replace(b"\0", b"")
    except OSError:
        return True
