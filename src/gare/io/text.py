"""The one way to read a file: of bounded size, in whichever encoding an editor or a spreadsheet saved it."""

import os
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from gare.errors import Fault, InputError
from gare.runtime.signals import waiting_on_a_pipe

MAX_BYTES = 200 * 2**20
MAX_LINES = 8_000_000
ENCODINGS = ("utf_8", "utf_16", "utf_32", "cp1252")

_NOT_TEXT = (
    (b"PK\x03\x04", "it is a zip or a workbook, not text; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "it is an Excel workbook, not text; save the sheet as CSV"),
    (b"\x1f\x8b", "it is compressed with gzip; unpack it first"),
)
_END_OF_FILE = "\x1a"  # DOS tools close a file with it


def read_text(path: str | Path, limit: int = MAX_BYTES) -> str:
    """The file's text, with every line end as `\\n` and its accents composed."""
    return decode(read_bytes(path, limit), str(path))


def read_bytes(path: str | Path, limit: int = MAX_BYTES) -> bytes:
    """The bytes of a file or a pipe, unless there are more than `limit`."""
    try:
        with waiting_on_a_pipe(), open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            data = b"" if size > limit else file.read((size or limit) + 1)  # a pipe tells no size
    except OSError as error:
        raise InputError(Fault(f"cannot be read: {error.strerror}", str(path))) from None
    if max(size, len(data)) > limit:
        raise InputError(Fault(f"it is larger than the limit of {limit / 2**20:g} MiB", str(path)))
    return data


def decode(data: bytes, file: str) -> str:
    return decode_among(ENCODINGS, data, file)[0]


def decode_among(encodings: Sequence[str], data: bytes, file: str) -> tuple[str, str]:
    """The text and its encoding: that of its byte-order mark, or else UTF-8 if it is valid, or else Windows-1252."""
    from charset_normalizer import from_bytes

    for start, cause in _NOT_TEXT:
        if data.startswith(start):
            raise InputError(Fault(cause, file))
    if len(data) > MAX_LINES and max(data.count(b"\n"), data.count(b"\r")) > MAX_LINES:
        raise InputError(Fault(f"it has more lines than the limit of {MAX_LINES:,}", file))
    # No sample is judged for how much it looks like prose. Tables do not, and short ones would be misread or refused.
    match = from_bytes(data, steps=1, chunk_size=0, cp_isolation=list(encodings), preemptive_behaviour=False).best()
    if match is None:
        raise InputError(Fault("it is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8", file))
    text = str(match).lstrip("\ufeff").rstrip("\0" + _END_OF_FILE)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        cause = "it holds a NUL byte, so it is not text, or is UTF-16 with no byte-order mark; save it as UTF-8"
        raise InputError(Fault(cause, file, text.count("\n", 0, text.find("\0")) + 1))
    return composed(text), match.encoding


def composed(text: str) -> str:
    """One spelling for `é` and for `e` with a combining accent, which macOS writes: Unicode's form NFC."""
    return unicodedata.normalize("NFC", text)


def printable(name: str) -> str:
    """A file's name as text, though it may hold bytes that are not."""
    return composed(name.encode(errors="replace").decode())
