"""Gathering what is wrong with the input, so that all of it is told at once."""

from collections.abc import Callable, Iterable
from typing import TypeVar

from gare.errors import Fault, InputError

First = TypeVar("First")
Second = TypeVar("Second")

MAX_LISTED = 200
MAX_COUNTED = 10_000
MAX_SHOWN = 60  # characters of a user's value in a message


class Faults:
    """The faults found so far. Past MAX_LISTED they are only counted, and past MAX_COUNTED `add` raises them."""

    def __init__(self) -> None:
        self._listed: list[Fault] = []
        self._count = 0

    def __len__(self) -> int:
        return self._count

    def add(self, *faults: Fault) -> None:
        self._count += len(faults)
        self._listed += faults[: MAX_LISTED - len(self._listed)]
        if self._count > MAX_COUNTED:
            self.raise_any()

    def raise_any(self) -> None:
        """Raise an InputError of them all, by file and line, if there are any."""
        if self._count:
            listed = sorted(self._listed, key=lambda fault: (fault.file or "", fault.line or 0))
            if self._count > MAX_COUNTED:
                listed.append(Fault(f"and thousands more; reading stopped after {MAX_COUNTED:,} faults"))
            elif self._count > MAX_LISTED:
                listed.append(Fault(f"and {self._count - MAX_LISTED:,} more"))
            raise InputError(*listed)


def read_both(read_first: Callable[[], First], read_second: Callable[[], Second]) -> tuple[First, Second]:
    """Two inputs, or the faults of both at once."""
    faults: list[Fault] = []
    try:
        first = read_first()
    except InputError as error:
        faults += error.faults
    try:
        second = read_second()
    except InputError as error:
        faults += error.faults
    if faults:
        raise InputError(*faults)
    return first, second


def shown(value: str) -> str:
    """A user's value as a message quotes it: short, and with control characters spelled out."""
    return repr(value if len(value) <= MAX_SHOWN else value[:MAX_SHOWN] + "...")


def suggestion(word: str, known: Iterable[str]) -> str:
    """`; did you mean 'x'?`, or nothing if no known word is close."""
    from difflib import get_close_matches

    by_lower = {name.lower(): name for name in known}
    close = get_close_matches(word[:MAX_SHOWN].lower(), by_lower, n=1, cutoff=0.8)
    return f"; did you mean {shown(by_lower[close[0]])}?" if close else ""
