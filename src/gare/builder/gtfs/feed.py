"""A feed's tables, from a zip or a folder, a piece at a time: stop_times.txt may be larger than memory."""

import codecs
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO

from gare.builder.gtfs.columns import DEFINED
from gare.errors import Fault, InputError
from gare.io.faults import Faults
from gare.io.headers import MAX_LINE_LENGTH
from gare.io.tables import Row, Table, is_value, parse_table
from gare.io.text import ENCODINGS, MAX_BYTES, decode_among

PIECE = 2**19  # bytes
MAX_TABLE_BYTES = 16 * 2**30
MAX_KEPT = 3_000_000  # rows of one table that are held

_REQUIRED = ("stops", "routes", "trips", "stop_times")
_WIDE_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)


class _Noted(Faults):
    """The faults of a piece, all of them."""

    def __init__(self) -> None:
        super().__init__()
        self.all: list[Fault] = []

    def add(self, *faults: Fault) -> None:
        self.all += faults
        super().add(*faults)


class Feed:
    """A faulty row is only noted, under its id, since most rows matter to no one station. `require` raises it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.warnings: dict[str, str] = {}  # of the columns passed over, by table
        self.flaws: defaultdict[str, dict[str, Fault]] = defaultdict(dict)  # by table and id, the first
        with self._reading():
            self.zipped = not path.is_dir()
            if self.zipped:
                with zipfile.ZipFile(path) as archive:
                    self.files = self._choose(archive.namelist())
            else:
                self.files = self._choose(file.name for file in path.iterdir())
        missing = [f"{name}.txt" for name in _REQUIRED if name not in self.files]
        if "calendar" not in self.files and "calendar_dates" not in self.files:
            missing.append("calendar.txt or calendar_dates.txt")
        if missing:
            raise InputError(Fault(f"it is not a GTFS feed: it lacks {', '.join(missing)}", str(path)))

    def file(self, name: str) -> str:
        return f"{self.path}/{self.files[name]}"

    def pieces(
        self, name: str, columns: Sequence[str], optional: Sequence[str] = (), skip: Container[int] = ()
    ) -> Iterator[Table]:
        """Nothing if the feed lacks the table. The first column has the ids. `skip` has the numbers of later pieces."""
        if name not in self.files:
            return
        heading, line = "", 1
        for number, text in enumerate(self._texts(name)):
            if not heading and not text.strip() and name not in _REQUIRED:
                return
            if not heading or number not in skip:
                table = parse_table(
                    heading + text,
                    self.file(name),
                    columns,
                    optional,
                    noted := _Noted(),
                    standard=DEFINED[name].split(),
                    is_row=partial(_is_row, name, columns),
                    warn=partial(self.warnings.setdefault, name),
                    first_line=line - bool(heading),
                    verbatim=True,
                )
                rows = zip(table.lines, table.cells[columns[0]], strict=True)
                yield table
                self._note(name, noted.all, rows)
                heading = f"{table.heading}\n"
            line += text.count("\n")

    def require(self, name: str, ids: Iterable[str]) -> None:
        """Raise the faults of these rows of a table."""
        faults, flaws = Faults(), self.flaws[name]
        faults.add(*(flaws[each] for each in dict.fromkeys(ids if flaws else ()) if each in flaws))
        faults.raise_any()

    def _note(self, name: str, faults: list[Fault], rows: Iterable[tuple[int, str]]) -> None:
        ids = dict(rows if faults else ())
        for fault in faults:
            self.flaws[name].setdefault(ids[fault.line or 0], fault)
        self.ensure_few(name, len(self.flaws[name]))

    def ensure_few(self, name: str, kept: int) -> None:
        if kept > MAX_KEPT:
            raise InputError(Fault(f"more of its rows are needed than the limit of {MAX_KEPT:,}", self.file(name)))

    def _texts(self, name: str) -> Iterator[str]:
        file, size, lines = self.file(name), 0, 0
        encodings: Sequence[str] = ENCODINGS
        with self._reading(), self._open(name) as stream:
            data = stream.read(PIECE)
            if data.startswith(_WIDE_MARKS) or b"\n" not in data:  # a spreadsheet's, which cannot be cut at that byte
                data += stream.read(MAX_BYTES)
                if stream.read(1):
                    raise InputError(Fault("a table this large must be UTF-8, with lines that end in LF", file))
            while True:
                data = _to_end_of_row(data, stream)
                if (size := size + len(data)) > MAX_TABLE_BYTES:
                    raise InputError(Fault(f"it is larger than the limit of {MAX_TABLE_BYTES >> 30} GiB", file))
                try:
                    text, encoding = decode_among(encodings, data, file)
                except InputError as error:
                    if encodings is not ENCODINGS and not error.faults[0].line:
                        cause = "its encoding changes somewhere below this line; save it as UTF-8"
                        raise InputError(Fault(cause, file, lines)) from None
                    raise InputError(*(f._replace(line=f.line and f.line + lines) for f in error.faults)) from None
                if not data.isascii():  # the later pieces must be decoded alike
                    encodings = (encoding,)
                yield text
                lines += text.count("\n")
                if not (data := stream.read(PIECE)):
                    return

    @contextmanager
    def _open(self, name: str) -> Iterator[IO[bytes]]:
        if not self.zipped:
            with (self.path / self.files[name]).open("rb") as stream:
                yield stream
            return
        with zipfile.ZipFile(self.path) as archive:
            entry = archive.getinfo(self.files[name])
            if entry.flag_bits & 1 or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError(Fault("it is encrypted, or not compressed with Deflate; unpack it", str(self.path)))
            with archive.open(entry) as member:
                yield member

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(Fault(f"cannot be read: {error.strerror}", str(error.filename or self.path))) from None
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeDecodeError) as error:
            raise InputError(Fault(f"it is neither a folder nor a sound zip: {error}", str(self.path))) from None

    def _choose(self, names: Iterable[str]) -> dict[str, str]:
        """Each table's file. A zip may hold them in one folder."""
        files = {name: PurePosixPath(name.replace("\\", "/").lower()) for name in sorted(names)}
        homes = {file.parent for file in files.values() if file.name == "stop_times.txt"}
        if len(homes) > 1:
            raise InputError(Fault(f"it holds {len(homes)} feeds; unpack it and give one", str(self.path)))
        tables = ((name, file) for name, file in files.items() if file.suffix == ".txt")
        return {file.stem: name for name, file in tables if file.parent in homes or not homes}


def narrow(table: Table, column: str, wanted: Container[str]) -> None:
    """Keep only the rows that have one of these ids there."""
    rows = [row for row, cell in enumerate(table.cells[column]) if cell in wanted]
    table.lines = [table.lines[row] for row in rows]
    table.cells = {name: [cells[row] for row in rows] for name, cells in table.cells.items()}


def _to_end_of_row(data: bytes, stream: IO[bytes]) -> bytes:
    """The piece with the rest of its last line, and of any quoted cell that runs over the cut."""
    parts = [data, stream.readline(MAX_LINE_LENGTH + 1)]
    quotes, more = data.count(b'"') + parts[1].count(b'"'), 0
    while quotes % 2 and more < 2 * MAX_LINE_LENGTH and (rest := stream.readline(PIECE)):
        parts.append(rest)
        quotes, more = quotes + rest.count(b'"'), more + len(rest)
    return b"".join(parts)


def _is_row(name: str, columns: Sequence[str], row: Row) -> bool:
    """It has the table's first ids, and a number or a time unless the table may have none."""
    if name == "stops":
        return is_value(row["stop_lat"]) if row["stop_lat"] else bool(row["stop_id"])
    if name == "agency":
        return "/" in row["agency_timezone"]
    return all(row[column] for column in columns[:2]) and (name == "trips" or any(map(is_value, row.values())))
