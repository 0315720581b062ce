"""Long lists on a terminal."""

from collections.abc import Sequence

MAX_PRINTED = 20


def print_some(lines: Sequence[str]) -> None:
    for line in lines[:MAX_PRINTED]:
        print(f"  {line}")
    if len(lines) > MAX_PRINTED:
        print(f"  and {len(lines) - MAX_PRINTED:,} more; --json lists them all")
