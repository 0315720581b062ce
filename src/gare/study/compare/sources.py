"""Gathering runs from folders of results, and from folders of plans made by anyone."""

import os
import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from gare.checker import check
from gare.errors import Fault, InputError
from gare.io.instance_file import read_instance
from gare.io.plan_file import read_plan
from gare.io.text import printable
from gare.study.bench.results import BOUND, MANIFEST, Record, ResultFolder
from gare.study.sets import SetMember, natural_order

PLAN_SUFFIXES = (".csv", ".txt", ".sol")

Warn = Callable[[str], None]
Overrides = Mapping[str, str]


def gather(folders: Sequence[Path], members: Sequence[SetMember], overrides: Overrides, warn: Warn) -> list[Record]:
    """The records, each with the label of its column as its method.

    Plans are checked against `members`, or else against the instances that the folders of results were made from.
    """
    if missing := [Fault("it is not a folder", str(folder)) for folder in folders if not os.path.isdir(folder)]:
        raise InputError(*missing)
    labels = _labels(folders)
    results = {path: ResultFolder.open(path) for path in labels if os.path.exists(path / MANIFEST)}
    stored = {path: folder.records() for path, folder in results.items()}
    known = {member[:2]: (member, overrides) for member in members}
    for path, records in () if members else stored.items():
        for record in records:
            member = SetMember(record.set, record.instance, Path(record.path))
            known.setdefault(member[:2], (member, {**results[path].settings.overrides, **overrides}))

    gathered: list[Record] = []
    for path, label in labels.items():
        if path not in results:
            gathered += _check_plans(path, label, dict(known.values()), warn)
            continue
        if not stored[path]:
            warn(f"{path} holds no runs yet")
        for record in stored[path]:
            plain = record.method == BOUND or len(labels) == 1
            gathered.append(record if plain else replace(record, method=f"{label}:{record.method}"))
    return gathered


def inputs_of(folders: Sequence[Path], members: Sequence[SetMember]) -> Iterator[Path]:
    """Every file and instance that `gather` may read."""
    yield from (member.path for member in members)
    for folder in filter(os.path.isdir, folders):
        yield from (file for file in folder.rglob("*") if file.suffix.lower() in (*PLAN_SUFFIXES, ".json"))
        if os.path.exists(folder / MANIFEST):
            yield from {Path(record.path) for record in ResultFolder.open(folder).records()}


def _labels(folders: Sequence[Path]) -> dict[Path, str]:
    """A folder's name, or its path as given if another has that name. One that is given twice counts once."""
    distinct = list({folder.resolve(): folder for folder in folders}.values())
    names = [BOUND, *(folder.resolve().name for folder in distinct)]
    return {
        folder: printable(name if names.count(name) == 1 else f"{folder}/")
        for folder, name in zip(distinct, names[1:], strict=True)
    }


def _check_plans(folder: Path, label: str, known: Mapping[SetMember, Overrides], warn: Warn) -> Iterator[Record]:
    if not known:
        raise InputError(Fault(f"it has no {MANIFEST}; to compare the plans in it, give --instances", str(folder)))
    plans: defaultdict[SetMember, list[Path]] = defaultdict(list)
    for file in sorted(folder.rglob("*"), key=lambda file: natural_order(str(file))):
        if file.suffix.lower() in PLAN_SUFFIXES and not file.name.startswith(".") and file.is_file():
            owners = _owners(file.relative_to(folder), list(known))
            if len(owners) == 1:
                plans[owners[0]].append(file)
            elif owners:
                warn(f"{file} is passed over: several sets have that instance; put it in a folder named for its set")
            else:
                warn(f"{file} is passed over: its name starts with no instance's name")
    if not plans:
        raise InputError(Fault(f"it holds neither {MANIFEST} nor a plan named for one of the instances", str(folder)))
    for member, files in plans.items():
        instance = read_instance(member.path, known[member])
        blank = Record(member.set, member.name, label, 0, printable(str(member.path))).of(instance)
        for file in files:
            try:
                verdict = check(instance, read_plan(file))
            except InputError as error:
                warn(f"{error.faults[0]}; it counts as a failed run")
                yield replace(blank, error=str(error.faults[0]))
                continue
            if not verdict.feasible:
                warn(f"{file} is infeasible: it breaks rule {verdict.violations[0].rule}")
            yield blank.with_verdict(verdict)


def _owners(file: Path, members: list[SetMember]) -> list[SetMember]:
    """`B1.csv`, `B1-seed2.csv` and `B1/best.csv` are plans for B1, and `B10.csv` is not."""
    file = Path(printable(str(file)))
    folders = [part.casefold() for part in file.parent.parts]
    owners = [member for member in members if [member.name.casefold()] == folders[-1:]]
    owners = owners or [m for m in members if re.match(rf"{re.escape(m.name)}(?![^\W_])", file.stem, re.IGNORECASE)]
    longest = [member for member in owners if len(member.name) == max(len(owner.name) for owner in owners)]
    return [member for member in longest if member.set.casefold() in folders] or longest
