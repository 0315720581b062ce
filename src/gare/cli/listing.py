"""Long lists on a terminal."""

from collections.abc import Sequence

MAX_PRINTED = 20


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def some_of(names: Sequence[str]) -> str:
    more = f" and {len(names) - MAX_PRINTED:,} more" if len(names) > MAX_PRINTED else ""
    return ", ".join(names[:MAX_PRINTED]) + more


def print_some(lines: Sequence[str]) -> None:
    for line in lines[:MAX_PRINTED]:
        print(f"  {line}")
    if len(lines) > MAX_PRINTED:
        print(f"  and {len(lines) - MAX_PRINTED:,} more; --json lists them all")
