"""Telling the two kinds of problem file apart."""

import re
from pathlib import Path

from gare.io.text import read_text
from gare.saturation.io.junction import parse_junction
from gare.saturation.io.packing import MAX_BYTES, parse_packing
from gare.saturation.model import Junction, SetPacking

_OPENS_WITH_NUMBER = re.compile(r"[\s\"]*+[-+]?\d")


def read_problem(path: str | Path) -> Junction | SetPacking:
    """A set packing file opens with a number, and a junction file with its format or a comment."""
    text = read_text(path, MAX_BYTES)
    return parse_packing(text, str(path)) if _OPENS_WITH_NUMBER.match(text) else parse_junction(text, str(path))
