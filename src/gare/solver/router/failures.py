"""What a routing attempt has tried without success."""

from gare.solver.data.itinerary import Stay
from gare.solver.data.network import Group, Stop


class FailureCache:
    """A *refusal* is a stay that a parking had no room for. It is on one of the stops that refused it."""

    def __init__(self, groups: int) -> None:
        self.refusals: list[Stay] = []
        self.last_refusals: list[Stay | None] = [None] * groups  # by group
        self.instants = 0  # since the attempt began, or last found a cheaper itinerary

    def clear(self) -> None:
        while self.refusals:
            stay = self.refusals.pop()
            self.last_refusals[stay.stop.group.index] = None
        self.instants = 0

    def note_refusal(self, wanted: Stay, stop: Stop, service: int) -> None:
        """With a service, only the stops that give it were asked."""
        stay = Stay(stop, None, None)
        stay.load, stay.service = wanted.load, service
        stay.fix(1, wanted.enter, wanted.in_side, 0, None)
        stay.fix(-1, wanted.exit, wanted.out_side, 0, None)
        self.refusals.append(stay)
        self.last_refusals[stop.group.index] = stay

    def has_refused(self, group: Group, service: int, start: int, end: int) -> bool:
        """Whether its last refusal was of a part of the wait from about `start` to `end`."""
        stay = self.last_refusals[group.index]
        if stay is None:
            return False
        return start <= stay.enter and stay.exit <= end and (stay.service == 0 or stay.service == service)
