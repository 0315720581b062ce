"""What a routing attempt has tried since it began, or since it last found a cheaper route."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.occupancy.route import Stay

if TYPE_CHECKING:
    from gare.solver.station.network import Stop

KEPT = 4  # of the refused stays


class InVain:
    """A *refusal* is a parking in which no stop had room for the train to stand."""

    def __init__(self) -> None:
        self.stays = [Stay(None, None, None) for _ in range(KEPT)]  # type: ignore[arg-type]  # filled in when refused
        self.clear()

    def clear(self) -> None:
        self.instants = self.refusals = 0

    def note_refusal(self, wanted: Stay, stop: Stop) -> None:
        """`stop` is one of those that refused it."""
        stay = self.stays[self.refusals % KEPT]
        stay.stop, stay.load = stop, wanted.load
        stay.fix(1, wanted.enter, wanted.in_side, 0, None)
        stay.fix(-1, wanted.exit, wanted.out_side, 0, None)
        self.refusals += 1

    def refused(self) -> list[Stay]:
        """The last few. They are good until the next attempt."""
        return self.stays[: self.refusals]
