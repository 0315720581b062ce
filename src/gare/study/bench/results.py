"""A folder of results: `bench.json` holds the settings, and `runs/SET/INSTANCE/` each run's record and plan."""

import platform
import tempfile
from dataclasses import asdict, dataclass, field, fields, replace
from hashlib import sha256
from pathlib import Path
from types import GenericAlias
from typing import Any, TypeVar

import orjson

import gare
from gare.checker import Verdict
from gare.errors import Fault, InputError
from gare.io.instance_file import write_instance
from gare.io.jsonfile import read_json
from gare.io.output import ensure_writable, make_folder, write_atomically
from gare.model import Instance
from gare.runtime.compiled import is_compiled
from gare.runtime.cores import available_cores

FORMAT = "gare-bench"
VERSION = 1
MANIFEST = "bench.json"
OPTIONAL: dict[str, Any] = {"strict": False}  # keys that a file may lack, and what their lack means
BOUND = "bound"  # stands as the method in the record of a lower bound


@dataclass(frozen=True, slots=True)
class BenchSettings:
    """What all the runs in a folder share."""

    time_limit: float
    iterations: int | None = None
    cores_per_run: int = 1
    overrides: dict[str, str] = field(default_factory=dict)
    strict: bool = True


@dataclass(frozen=True, slots=True)
class Record:
    """One run. It has an `error` if it gave no plan; the `objective` of a bound's record is the bound."""

    set: str
    instance: str
    method: str
    seed: int
    path: str  # of the instance
    fingerprint: str | None = None  # of its contents, if it could be read
    total_departures: int | None = None
    error: str | None = None
    feasible: bool = False
    objective: float | None = None
    costs: dict[str, float] = field(default_factory=dict)
    departures: int | None = None  # covered
    trains: int | None = None  # used
    seconds: float | None = None
    gare_version: str = gare.__version__
    machine: dict[str, Any] = field(default_factory=dict)

    def of(self, instance: Instance) -> "Record":
        """With what tells this instance from any other, however its files were saved."""
        with tempfile.TemporaryDirectory() as folder:
            write_instance(instance, folder)
            tables = b"".join(file.read_bytes() for file in sorted(Path(folder).iterdir()))
        return replace(self, fingerprint=sha256(tables).hexdigest(), total_departures=len(instance.departures))

    def with_verdict(self, verdict: Verdict) -> "Record":
        return replace(
            self,
            feasible=verdict.feasible,
            objective=float(verdict.objective),
            costs={term: float(cost) for term, cost in verdict.costs.items()},
            departures=verdict.departures,
            trains=verdict.trains,
        )


Stored = TypeVar("Stored", BenchSettings, Record)


class ResultFolder:
    def __init__(self, path: Path, settings: BenchSettings) -> None:
        self.path, self.settings = path, settings

    @classmethod
    def open(cls, path: Path) -> "ResultFolder":
        document = _read(path / MANIFEST)
        return cls(path, _parse(BenchSettings, document.get("settings"), path / MANIFEST))

    @classmethod
    def start_or_resume(cls, path: Path, settings: BenchSettings) -> "ResultFolder":
        """Runs under other settings do not belong in one table, so a folder keeps the settings that it began with."""
        make_folder(path)
        ensure_writable(path / MANIFEST)
        if not (path / MANIFEST).exists():
            _write(path / MANIFEST, {"gare_version": gare.__version__, "machine": this_machine(), "settings": settings})
        folder = cls.open(path)
        then, now = asdict(folder.settings), asdict(settings)
        if changes := [
            f"{name.replace('_', ' ')} {then[name]}, not {now[name]}" for name in now if then[name] != now[name]
        ]:
            raise InputError(Fault(f"its runs were made with {'; '.join(changes)}; use another folder", str(path)))
        return folder

    def records(self) -> list[Record]:
        files = sorted((self.path / "runs").glob("*/*/*.json"))
        return [_parse(Record, _read(file), file) for file in files if not file.name.startswith(".")]

    def plan_path(self, record: Record) -> Path:
        return self._record_path(record).with_suffix(".csv")

    def is_finished(self, record: Record) -> bool:
        return record.error is None and (record.method == BOUND or self.plan_path(record).is_file())

    def save(self, record: Record, plan: str | None = None) -> None:
        """The record goes last, so that a run that has one is whole."""
        make_folder(self._record_path(record).parent)
        if plan is not None:
            write_atomically(self.plan_path(record), plan)
        _write(self._record_path(record), asdict(record) | {"settings": self.settings})

    def _record_path(self, record: Record) -> Path:
        name = BOUND if record.method == BOUND else f"{record.method}-{record.seed}"
        return self.path / "runs" / record.set / record.instance / f"{name}.json"


def this_machine() -> dict[str, Any]:
    return {
        "processor": _processor(),
        "cores": available_cores(),
        "system": platform.platform(),
        "python": platform.python_version(),
        "compiled": is_compiled(),
    }


def _processor() -> str:
    try:
        lines = Path("/proc/cpuinfo").read_text().splitlines()
    except OSError:
        lines = []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.machine())


def _write(path: Path, content: dict[str, Any]) -> None:
    options = orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE
    write_atomically(path, orjson.dumps({"format": FORMAT, "version": VERSION, **content}, option=options))


def _read(path: Path) -> dict[str, Any]:
    document = read_json(path)
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(Fault("it was not written by gare bench", str(path)))
    if document.get("version") != VERSION:
        cause = f"it has format version {document.get('version')!r}, and this gare reads version {VERSION}"
        raise InputError(Fault(cause, str(path)))
    return document


def _parse(kind: type[Stored], values: object, path: Path) -> Stored:
    values = OPTIONAL | (values if isinstance(values, dict) else {})
    faults = []
    for entry in fields(kind):
        expected: Any = entry.type.__origin__ if isinstance(entry.type, GenericAlias) else entry.type
        value = values.get(entry.name, ...)
        if not isinstance(value, expected) and not (isinstance(value, int) and isinstance(0.0, expected)):
            faults.append(Fault("it is missing, or of the wrong type", str(path), column=entry.name))
    if faults:
        raise InputError(*faults)
    return kind(**{entry.name: values[entry.name] for entry in fields(kind)})
