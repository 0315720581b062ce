"""A feed's tables, from a zip or a folder, a piece at a time: stop_times.txt may be larger than memory."""

import codecs
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import IO

from gare.errors import Fault, InputError
from gare.io.tables import MAX_LINE_LENGTH, Table, parse_table
from gare.io.text import MAX_BYTES, decode

PIECE = 2**20  # bytes
MAX_TABLE_BYTES = 16 * 2**30
MAX_KEPT = 3_000_000  # rows of one table that are held

_REQUIRED = ("stops", "routes", "trips", "stop_times")
_TITLE_LINES = 20
_WIDE_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)


class Feed:
    def __init__(self, path: Path) -> None:
        self.path = path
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

    def pieces(self, name: str, columns: Sequence[str], optional: Sequence[str] = ()) -> Iterator[Table]:
        """Nothing if the feed lacks the table. The faults noted in a piece are raised when the next is asked for."""
        if name not in self.files:
            return
        file, header, line = self.file(name), None, 1
        for text in self._texts(name):
            if header is None:
                if not text.strip() and name not in _REQUIRED:
                    return
                rows = text.split("\n", _TITLE_LINES)
                title = next((n for n, row in enumerate(rows[:_TITLE_LINES]) if _has(row, columns[0])), 0)
                header, text, line = rows[title], "\n".join(rows[title + 1 :]), title + 1
            # GTFS has columns with like names, so one that is absent must not be taken as misspelt.
            present = [column for column in optional if _has(header, column)]
            table = parse_table(f"{header}\n{text}", file, columns, present, first_line=line, verbatim=True)
            table.cells |= {column: [""] * len(table.lines) for column in optional if column not in present}
            yield table
            table.faults.raise_any()
            line += text.count("\n")

    def ensure_few(self, name: str, kept: int) -> None:
        if kept > MAX_KEPT:
            raise InputError(Fault(f"more of its rows are needed than the limit of {MAX_KEPT:,}", self.file(name)))

    def _texts(self, name: str) -> Iterator[str]:
        file, size, lines = self.file(name), 0, 0
        with self._reading(), self._open(name) as stream:
            data = stream.read(PIECE)
            if data.startswith(_WIDE_MARKS) or b"\n" not in data:  # a spreadsheet's, which cannot be cut at that byte
                data += stream.read(MAX_BYTES)
                if stream.read(1):
                    raise InputError(Fault("a table this large must be UTF-8, with lines that end in LF", file))
            while True:
                data += stream.readline(MAX_LINE_LENGTH + 1)
                while data.count(b'"') % 2 and len(data) < 2 * PIECE and (rest := stream.readline(PIECE)):
                    data += rest  # a quoted cell runs over the cut
                if (size := size + len(data)) > MAX_TABLE_BYTES:
                    raise InputError(Fault(f"it is larger than the limit of {MAX_TABLE_BYTES >> 30} GiB", file))
                try:
                    text = decode(data, file)
                except InputError as error:
                    raise InputError(*(f._replace(line=f.line and f.line + lines) for f in error.faults)) from None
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


def _has(header: str, column: str) -> bool:
    return column.replace("_", "") in re.split(r"[;,\t|]", re.sub(r'[ "_-]', "", header.casefold()))
