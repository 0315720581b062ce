"""The values that library calls take. Numbers may be Python's or numpy's; a wrong value raises InputError."""

import math
import reprlib
from collections.abc import Iterable
from contextlib import suppress
from typing import SupportsFloat, SupportsInt, TypeVar

from gare.errors import InputError

Name = TypeVar("Name", bound=str)

MAX_PRICE = 10**9  # as for the costs of an instance


def seconds(name: str, value: object) -> float:
    """A duration, which may be `math.inf`."""
    return _up_to(math.inf, name, value, "a number of seconds, 0 or more")


def price(name: str, value: object) -> float:
    return _up_to(MAX_PRICE, name, value, f"a number from 0 to {MAX_PRICE:,}")


def whole_number(name: str, value: object, least: float = -math.inf) -> int:
    """1e6 is one too."""
    with suppress(TypeError, ValueError, ArithmeticError):
        if _is_number(value) and isinstance(value, SupportsInt) and value == int(value) >= least:
            return int(value)
    raise _wrong(name, "a whole number" + (f", {least} or more" if least > -math.inf else ""), value)


def choice(name: str, value: object, choices: Iterable[Name]) -> Name:
    """One of some names, or the member of a StrEnum that it stands for."""
    known = {str(each): each for each in choices}
    if isinstance(value, str) and value in known:
        return known[value]
    raise InputError(f"unknown {name} {reprlib.repr(value)}: choose from {', '.join(known)}")


def _up_to(most: float, name: str, value: object, expected: str) -> float:
    with suppress(TypeError, ValueError, ArithmeticError):
        if _is_number(value) and isinstance(value, SupportsFloat) and 0 <= float(value) <= most:
            return float(value)
    raise _wrong(name, expected, value)


def _is_number(value: object) -> bool:
    """Python and numpy would convert truth values too, and numpy its strings and its arrays of one item."""
    kind = getattr(getattr(value, "dtype", None), "kind", "f")
    return not isinstance(value, bool) and kind in "iuf" and not getattr(value, "ndim", 0)


def _wrong(name: str, expected: str, value: object) -> InputError:
    return InputError(f"{name} must be {expected}, not {reprlib.repr(value)}")
