"""The one way to read JSON: of bounded size and depth, in any encoding that `gare.io.text` reads."""

from pathlib import Path
from typing import Any

import orjson

from gare.errors import Fault, InputError
from gare.io.text import read_text

MAX_BYTES = 128 * 2**20
MAX_DEPTH = 254  # what orjson writes


def read_json(path: str | Path, limit: int = MAX_BYTES) -> Any:
    """The document. An integer beyond 64 bits comes back as a float; NaN and Infinity are refused."""
    return parse_json(read_text(path, limit), str(path))


def parse_json(text: str, file: str) -> Any:
    too_deep = InputError(Fault(f"it is nested deeper than the limit of {MAX_DEPTH} levels", file))
    if not text or text.isspace():
        raise InputError(Fault("it is empty", file))
    try:
        document = orjson.loads(text)
        orjson.dumps(document)  # by far the quickest walk that stops at a depth which Python's recursion can take
    except orjson.JSONEncodeError:
        raise too_deep from None
    except orjson.JSONDecodeError as error:
        if "depth" in error.msg or "recursion" in error.msg:
            raise too_deep from None
        raise InputError(Fault(f"not valid JSON: {error.msg}", file, error.lineno, error.colno)) from None
    return document
