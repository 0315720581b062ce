"""Where a routing attempt found no room to stand. The search may then free some."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.occupancy.route import Stay

if TYPE_CHECKING:
    from gare.solver.station.network import Stop

KEPT = 4


class Refusals:
    def __init__(self) -> None:
        self.count = 0  # since the router last set this to 0
        self.stays = [Stay(None, None, None) for _ in range(KEPT)]  # type: ignore[arg-type]

    def note(self, wanted: Stay, stop: Stop) -> None:
        stay = self.stays[self.count % KEPT]
        stay.stop, stay.load = stop, wanted.load
        stay.fix(1, wanted.enter, wanted.in_side, 0, None)
        stay.fix(-1, wanted.exit, wanted.out_side, 0, None)
        self.count += 1

    def latest(self) -> list[Stay]:
        """A few of the stays. They are good until the next attempt."""
        return self.stays[: self.count]
