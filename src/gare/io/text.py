"""The one way to read a file: of bounded size, in whichever encoding an editor or a spreadsheet saved it."""

import codecs
import os
import re
import unicodedata
from pathlib import Path

from gare.errors import Fault, InputError
from gare.runtime.signals import waiting_on_a_pipe

MAX_BYTES = 200 * 2**20
MAX_LINES = 8_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark begins this one
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NOT_TEXT = (
    (b"PK\x03\x04", "it is a zip or a workbook, not text; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "it is an Excel workbook, not text; save the sheet as CSV"),
    (b"\x1f\x8b", "it is compressed with gzip; unpack it first"),
)
_RARE_SIGN = rb"[\xa2-\xa6\xa8\xaa\xac\xaf\xb1-\xb6\xb8-\xba\xbc-\xbe]"  # such as ¾, ± and ¶
_FOREIGN_WORD = re.compile(  # what other scripts look like in Windows-1252, and Western text does not
    rb"[\xc0-\xff][\xa1-\xff]{2}[\xc0-\xff]"  # a run of accented letters
    rb"|[\xc0-\xff]%b|%b[\xc0-\xff]|%b{3}"  # a rare sign against one of them, or three together
    rb"|[\x83\x88][\x40-\xff]|\x82[\xa0-\xf1]\x82" % ((_RARE_SIGN,) * 3)  # Shift JIS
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
    """Decode by the byte-order mark; without one as UTF-16, UTF-8 or Windows-1252, whichever fits."""
    for start, cause in _NOT_TEXT:
        if data.startswith(start):
            raise InputError(Fault(cause, file))
    if len(data) > MAX_LINES and max(data.count(b"\n"), data.count(b"\r")) > MAX_LINES:
        raise InputError(Fault(f"it has more lines than the limit of {MAX_LINES:,}", file))
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if encoding == "cp1252":
            _ensure_western(data, file)
        text = text.lstrip("\ufeff").rstrip("\0" + _END_OF_FILE)
        if "\r" in text:
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        if "\0" in text:
            raise InputError(
                Fault("it holds a NUL byte, so it is not text", file, text.count("\n", 0, text.find("\0")) + 1)
            )
        return composed(text)
    raise InputError(Fault("it is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8", file))


def composed(text: str) -> str:
    """One spelling for `é` and for `e` with a combining accent, which macOS writes: Unicode's form NFC."""
    return unicodedata.normalize("NFC", text)


def printable(name: str) -> str:
    """A file's name as text, though it may hold bytes that are not."""
    return composed(name.encode(errors="replace").decode())


def _ensure_western(data: bytes, file: str) -> None:
    """Nearly any bytes decode as Windows-1252, so look for signs that they are something else."""
    as_utf8 = data.decode(errors="ignore")
    stray = len(data) - len(as_utf8.encode())
    if len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) > stray:
        line = data.decode(errors="replace").partition("\ufffd")[0].count("\n") + 1
        raise InputError(Fault("it is UTF-8 but for a stray byte here; save it as UTF-8", file, line))
    if word := _FOREIGN_WORD.search(data):
        line = data.count(b"\n", 0, word.start()) + 1
        raise InputError(Fault("it is in a code page other than Windows-1252; save it as UTF-8", file, line))


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    even, odd = data[0:200:2].count(0), data[1:200:2].count(0)
    if abs(even - odd) > len(data[:200]) // 4:  # Latin text in UTF-16 has a zero in every other byte
        return ("utf-16-be" if even > odd else "utf-16-le",)
    return ("utf-8", "cp1252")
