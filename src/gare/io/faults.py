"""Gathering what is wrong with the input, so that all of it is told at once."""

from collections.abc import Callable, Iterable
from contextvars import ContextVar
from typing import TypeVar

from gare.errors import Fault, InputError

First = TypeVar("First")
Second = TypeVar("Second")

MAX_LISTED = 200
MAX_COUNTED = 10_000
MAX_SHOWN = 60  # characters of a user's value in a message
MAX_COMPARED = 300_000  # known names that the suggestions of one refusal may go through

_compared = ContextVar("compared", default=0)  # since the newest `Faults` was made, which each reading begins with


class Faults:
    """The faults found so far. Past MAX_LISTED they are only counted, and past MAX_COUNTED `add` raises them."""

    def __init__(self) -> None:
        self._listed: list[Fault] = []
        self._count = 0
        _compared.set(0)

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


def closest(word: str, known: Iterable[str]) -> str | None:
    """The known word that this may be a misspelling of; of several as close, the first in the alphabet."""
    from rapidfuzz import fuzz, process

    found = process.extractOne(word[:MAX_SHOWN], sorted(known), scorer=fuzz.ratio, processor=str.lower, score_cutoff=80)
    return found[0] if found else None


def suggestion(word: str, known: Iterable[str]) -> str:
    """`; did you mean 'x'?`, or nothing if no known word is close.

    Many unknown names against many known ones would take hours, so only the first faults of a refusal get one.
    """
    if _compared.get() >= MAX_COMPARED:
        return ""
    names = list(known)
    _compared.set(_compared.get() + len(names))
    close = closest(word, names)
    return f"; did you mean {shown(close)}?" if close else ""
