"""The places where one of two opposing trains must go first, in order along the line."""

from typing import NamedTuple

from gare.periodic.model import Line


class Block(NamedTuple):
    """Single-track sections and halts with nowhere to cross between them."""

    sections: list[int]
    halts: list[int]

    @property
    def first(self) -> int:
        return min(self.sections + self.halts)

    @property
    def last(self) -> int:
        return max([section + 1 for section in self.sections] + self.halts)


class Loop(NamedTuple):
    """A station beside single track, where a train is detoured to let another by."""

    location: int


def layout_of(line: Line) -> list[Block | Loop]:
    places: list[Block | Loop] = []
    block = None
    for k in range(len(line.sections)):
        if line.is_halt(k):
            block = block or _opened(places)
            block.halts.append(k)
        else:
            block = None
            if k and (line.is_single(k - 1) or line.is_single(k)):
                places.append(Loop(k))
        if line.is_single(k):
            block = block or _opened(places)
            block.sections.append(k)
        else:
            block = None
    return places


def blocks_of(line: Line) -> list[Block]:
    return [place for place in layout_of(line) if isinstance(place, Block)]


def _opened(places: list[Block | Loop]) -> Block:
    places.append(block := Block([], []))
    return block
