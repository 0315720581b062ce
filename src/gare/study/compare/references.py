"""Reference values: published objectives, by the instance's name."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from gare.io.numbers import parse_decimal, parse_whole
from gare.io.tables import parse_name, parse_table
from gare.io.text import read_text
from gare.study.bench.results import Record

BUNDLED = {"joudrier-thiard": Path(__file__).with_name("joudrier-thiard.csv")}

_COLUMNS, _OPTIONAL = ("instance", "objective"), ("set", "departures")
_ALIASES = {
    "instance": "instance_name name",
    "objective": "objective_value best_known best reference cost value",
    "set": "instance_set",
    "departures": "total_departures",
}


class Reference(NamedTuple):
    objective: float
    departures: int | None  # the instance's, to tell it from another of its name


class References:
    """Columns `instance` and `objective`; optionally `set` and `departures`."""

    def __init__(self, source: str) -> None:
        path = BUNDLED.get(source, source)
        ours = source in BUNDLED  # its other columns are no slip of the user's
        table = parse_table(read_text(path), str(path), _COLUMNS, _OPTIONAL, aliases=_ALIASES, keep_others=ours)
        self._values: dict[tuple[str, str], Reference] = {}
        for line, set_name, name, objective, departures in zip(
            table.lines,
            table.cells["set"],
            table.column("instance", parse_name, ""),
            table.column("objective", _parse_objective, None),
            table.column("departures", lambda text: parse_whole(text) if text else None, None),
            strict=True,
        ):
            if (key := (set_name.casefold(), name.casefold())) in self._values and name:
                table.fault(line, "instance", f"{name} has a value already")
            if objective is not None:
                self._values[key] = Reference(objective, departures)
        table.faults.raise_any()

    def value(self, record: Record, warn: Callable[[str], None]) -> float | None:
        name = record.instance.casefold()
        reference = self._values.get((record.set.casefold(), name)) or self._values.get(("", name))
        if reference and reference.departures not in (None, record.total_departures or reference.departures):
            warn(
                f"{record.instance} has {record.total_departures} departures, and the reference is for an instance "
                f"with {reference.departures}: it is not used"
            )
            return None
        return reference.objective if reference else None


def _parse_objective(text: str) -> float | None:
    if not text:
        return None
    if (value := parse_decimal(text)) < 0:
        raise ValueError(f"{text} is negative")
    return float(value)
