"""What a routing attempt has tried in vain."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gare.solver.occupancy.route import Stay

if TYPE_CHECKING:
    from gare.solver.station.network import Parking, Stop


class InVain:
    """A *refusal* is a stay that a parking had no room for. It is on one of the stops that refused it."""

    def __init__(self) -> None:
        self.refusals: list[Stay] = []
        self.instants = 0  # since the attempt began, or last found a cheaper route

    def clear(self) -> None:
        self.refusals.clear()
        self.instants = 0

    def note_refusal(self, wanted: Stay, stop: Stop, service: int) -> None:
        """With a service, only the stops that give it were asked."""
        stay = Stay(stop, None, None)
        stay.load, stay.service = wanted.load, service
        stay.fix(1, wanted.enter, wanted.in_side, 0, None)
        stay.fix(-1, wanted.exit, wanted.out_side, 0, None)
        self.refusals.append(stay)

    def worth_asking(self, parkings: list[Parking], service: int, start: int, end: int) -> list[Parking]:
        """For a wait from about `start` to `end`: those that have refused no part of it."""
        if not self.refusals:
            return parkings
        left = []
        for parking in parkings:
            for stay in self.refusals:
                if stay.stop.group is parking.group and start <= stay.enter and stay.exit <= end:
                    if stay.service == 0 or stay.service == service:
                        break
            else:
                left.append(parking)
        return left
