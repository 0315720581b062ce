"""Numbers as people and spreadsheets write them. A parser raises ValueError with a cause fit for a message."""

import re
from fractions import Fraction

from gare.io.faults import shown

MAX_WHOLE = 2**29 - 1  # three of them add up within a C int

_SPACED = re.compile(r"[+-]?[0-9]{1,3}([ \u00a0\u202f'’][0-9]{3})+([.,][0-9]+)?")
_DECIMAL = re.compile(r"[+-]?([0-9]{1,30}([.,][0-9]{0,30})?|[.,][0-9]{1,30})([eE][+-]?[0-9]{1,2})?")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def parse_decimal(text: str) -> Fraction:
    """The exact value of `0.2`, `0,2`, `5,0E-5` or `1 200`. It refuses `1,200`, which reads two ways."""
    if "," in text:
        _refuse_thousands(text)
    plain = text.replace("−", "-")
    if _SPACED.fullmatch(plain):
        plain = re.sub(r"[^-0-9.,]", "", plain)
    if not _DECIMAL.fullmatch(plain):
        raise ValueError(f"{shown(text)} is not a number" if text else "a number is missing")
    return Fraction(plain.replace(",", "."))


def parse_whole(text: str, low: int = 0, high: int = MAX_WHOLE) -> int:
    """A whole number from `low` to `high`; a spreadsheet's `400.0` or `4E2` is one."""
    if text.isascii() and text.isdigit() and len(text) < 30:
        value = int(text)
    else:
        _refuse_thousands(text)
        exact = parse_decimal(text)
        if exact.denominator != 1:
            raise ValueError(f"{shown(text)} is not a whole number")
        value = exact.numerator
    if value < low:
        raise ValueError(f"{shown(text)} is negative" if low == 0 else f"{shown(text)} is less than {low:,}")
    if value > high:
        raise ValueError(f"{shown(text)} is past the limit of {high:,}")
    return value


def format_decimal(value: Fraction) -> str:
    """Plain digits, exact for whatever `parse_decimal` gives."""
    from decimal import Context

    return f"{Context(prec=60).divide(value.numerator, value.denominator):f}"


def _refuse_thousands(text: str) -> None:
    if _THOUSANDS.fullmatch(text):
        raise ValueError(
            f"{shown(text)} is ambiguous: the separator may mark thousands or decimals; write plain digits"
        )
