"""Which unit of an arrival is meant for which unit of a departure."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from gare.builder.consists import Consist
from gare.builder.routing import Path
from gare.builder.traffic import TimetabledCall, Traffic, Turn


class Pairing(NamedTuple):
    """The units are counted from side A of the platform."""

    turn: Turn
    arriving: int
    departing: int


def pairings(
    traffic: Traffic, consists: Mapping[TimetabledCall, Consist], paths: Mapping[TimetabledCall, Path]
) -> Iterator[Pairing]:
    """Where a train splits, the portion that leaves first by a side stands nearest it. In a join, the last does."""
    turns = traffic.turns_by_call()

    def place(call: TimetabledCall) -> tuple[bool, int]:
        is_towards_b = paths[call].side == "B"
        return is_towards_b, call.time if is_towards_b == call.arrives else -call.time

    def size(turn: Turn) -> int:
        whole = [consists[call].units for call in turn[:2] if len(turns[call]) == 1]
        return min(whole or [max(1, consists[call].units // len(turns[call])) for call in turn[:2]])

    def units(call: TimetabledCall, turn: Turn) -> range:
        portions = sorted(turns[call], key=lambda each: place(each.other(call)))
        first = sum(map(size, portions[: portions.index(turn)]))
        return range(first, min(first + size(turn), consists[call].units))

    for turn in traffic.turns:
        yield from (
            Pairing(turn, *pair) for pair in zip(units(turn.arrival, turn), units(turn.departure, turn), strict=False)
        )
