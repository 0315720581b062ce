"""Finding an instance's tables: in a folder, in a zip, or under the banners of one file."""

import io
import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import NamedTuple, NoReturn

from gare.errors import Fault, InputError
from gare.io.faults import Faults
from gare.io.headers import FILLED
from gare.io.instance_file.layout import COLUMNS
from gare.io.text import MAX_BYTES, decode, printable, read_bytes

MAX_ZIP_BYTES = 64 * 2**20
MAX_ZIP_ENTRIES = 10_000
MAX_BANNER_LINES = 1_000
PREAMBLE = ""  # the name among the sources of what stands before the first banner

_ALL_IN_ONE = "inputData"
_TABLE_OF_FILE = {f"{name}.csv".lower(): name for name in (*COLUMNS, _ALL_IN_ONE)}
_BANNER = re.compile(
    r'/\*{1,200}/ {0,9}(?:(\w{1,200}\.csv) {0,9}/\*{1,200}/)?[ \t";,|]*$', re.MULTILINE | re.IGNORECASE
)


class Source(NamedTuple):
    """One table's text, and where it stands."""

    text: str
    file: str
    first_line: int = 1


def find_sources(path: Path) -> dict[str, Source]:
    """By table name. Where there are both, the separate files count and inputData.csv does not."""
    data = b""
    if not _is_folder(path) and not (data := read_bytes(path)).startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _split(decode(data, str(path)), str(path))
    files = _unzip(data, path) if data else _read_folder(path)
    sources, faults = {}, Faults()
    for table, (file, content) in files.items():
        try:
            sources[table] = Source(decode(content, file), file)
        except InputError as error:
            faults.add(*error.faults)
    faults.raise_any()
    whole = sources.get(_ALL_IN_ONE)
    return _split(whole.text, whole.file) if whole else sources


def instance_name(path: Path) -> str:
    """`B1` for `B1/`, `B1.zip`, `B1.inputData.csv` and `B1/inputData.csv`."""
    path = path.resolve()
    name = path.name if path.is_dir() else re.sub(r"(?i)(\.?inputData)?\.(csv|zip)$", "", path.name)
    return printable(name or path.parent.name)


def is_table(name: str) -> bool:
    """Whether a file of this name in an instance's folder is part of the instance."""
    return name.lower() in _TABLE_OF_FILE


def _is_folder(path: Path) -> bool:
    try:
        return path.is_dir()
    except OSError:
        return False  # reading it will tell why


def _refuse(path: Path | str, cause: str, line: int | None = None) -> NoReturn:
    raise InputError(Fault(cause, str(path), line))


def _choose(names: Iterable[str], path: Path) -> dict[str, str]:
    """The file of each table, among the names in a folder or a zip."""
    folders: dict[PurePosixPath, dict[str, str]] = defaultdict(dict)
    for name in sorted(names):
        file = PurePosixPath(name.replace("\\", "/"))
        table = _TABLE_OF_FILE.get(file.name.lower())
        if table and "__MACOSX" not in file.parts:
            if table in folders[file.parent]:
                _refuse(path, f"it holds both {folders[file.parent][table]} and {name}; keep one")
            folders[file.parent][table] = name
    if not folders:
        _refuse(path, "it holds no instance: neither parameters.csv and the other tables, nor inputData.csv")
    if len(folders) > 1:
        _refuse(path, f"it holds tables in {len(folders)} folders, such as {min(folders)} and {max(folders)}; give one")
    (files,) = folders.values()
    if len(files) > 1:
        files.pop(_ALL_IN_ONE, None)
    return files


def _ensure_small(sizes: Iterable[int], path: Path) -> None:
    if sum(sizes) > MAX_BYTES:
        _refuse(path, f"its tables are larger than the limit of {MAX_BYTES // 2**20} MiB")


def _read_folder(path: Path) -> dict[str, tuple[str, bytes]]:
    try:
        files = {table: path / name for table, name in _choose((file.name for file in path.iterdir()), path).items()}
        _ensure_small((file.stat().st_size for file in files.values()), path)
    except OSError as error:
        _refuse(error.filename or path, f"cannot be read: {error.strerror}")
    return {table: (str(file), read_bytes(file)) for table, file in files.items()}


def _unzip(data: bytes, path: Path) -> dict[str, tuple[str, bytes]]:
    import zipfile
    import zlib

    if len(data) > MAX_ZIP_BYTES:
        _refuse(path, f"it is larger than the limit for a zip, {MAX_ZIP_BYTES // 2**20} MiB")
    if data.count(b"PK\x01\x02") > MAX_ZIP_ENTRIES:  # counted before zipfile builds an object for each
        _refuse(path, f"it holds more files than the limit of {MAX_ZIP_ENTRIES:,}")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = {table: archive.getinfo(name) for table, name in _choose(archive.namelist(), path).items()}
            _ensure_small((entry.file_size for entry in entries.values()), path)
            files = {}
            for table, entry in entries.items():
                if entry.flag_bits & 1:
                    _refuse(path, "it is encrypted; unpack it first")
                if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):  # no others unpack in bounds
                    _refuse(path, "it is not compressed with Deflate; unpack it first")
                with archive.open(entry) as member:
                    files[table] = (f"{path}/{entry.filename}", member.read(entry.file_size + 1))
            return files
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OverflowError, ValueError) as error:
        _refuse(path, f"it is a damaged zip: {error}")


def _split(text: str, file: str) -> dict[str, Source]:
    """Each table runs from its banner to the next line of stars."""
    sources: dict[str, Source] = {}
    table: str | None = None
    start, line = 0, 1
    marks = list(islice(_BANNER.finditer(text), MAX_BANNER_LINES + 1))
    if len(marks) > MAX_BANNER_LINES:
        _refuse(file, f"it has more lines of stars than the limit of {MAX_BANNER_LINES:,}")
    for mark in (*marks, None):
        end = text.rfind("\n", start, mark.start()) + 1 if mark else len(text)
        if mark and ((start and not end) or FILLED.search(text, end, mark.start())):
            continue  # stars in a cell
        if table and FILLED.search(text, start, end):
            if sources[table].text:
                _refuse(file, f"rows follow a line of stars, which ended {table}.csv", line + 1)
            sources[table] = Source(text[start:end], file, line)
        if mark:
            start, line = mark.end(), line + text.count("\n", start, end)
            if mark[1]:
                if table is None:
                    sources[PREAMBLE] = Source(text[:end], file)
                table = _TABLE_OF_FILE.get(mark[1].lower(), mark[1])
                if table in sources:
                    _refuse(file, f"a second banner for {mark[1]}", line)
                sources[table] = Source("", file, line)
    if not sources:
        _refuse(
            file,
            "it is not an instance: expected a folder, a zip, or one file with the tables under banners such "
            "as /******/parameters.csv/******/",
        )
    return sources
