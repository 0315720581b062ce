"""A timetable says `3` where the station file says `Platform 3`."""

import re
from collections.abc import Sequence

from gare.builder.traffic import folded

_WORD = re.compile(r"^(\S+ |[^\W\d]+(?=\d))")  # the Platform of `Platform 3`, or the P of `P3`


def platform_named(code: str, platforms: Sequence[str]) -> str | None:
    """The platform of that name, or else the only one whose name is a word and then the code."""
    if not code or code in platforms:
        return code or None
    for found in (
        [name for name in platforms if folded(name) == folded(code)],
        [name for name in platforms if _WORD.sub("", name) == code],
        [name for name in platforms if _WORD.sub("", folded(name)).lstrip("0") == folded(code).lstrip("0")],
    ):
        if len(found) == 1:
            return found[0]
    return None


def name_for(code: str) -> str:
    """For an invented station."""
    return code if folded(code).startswith("track") or "platform" in folded(code) else f"Platform {code}"


def natural(name: str) -> tuple[str, str]:
    """A key that puts Platform 9 before Platform 10."""
    return re.sub(r"[0-9]+", lambda number: number[0].zfill(10), name), name
