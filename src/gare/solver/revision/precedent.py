"""What the old plan has one train do, and how much of that can no longer change."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gare.solver.occupancy.records import Record
    from gare.solver.occupancy.route import Route, Run, Stay
    from gare.solver.traffic import Rules, Unit

MODULUS = 1_000_000_007  # of a signature


class Precedent:
    """A *bound* train must be in the new plan, and a *fixed* one must be there just as it was, or else not at all."""

    def __init__(self, unit: Unit) -> None:
        self.unit = unit
        self.was_used = False
        self.record: Record | None = None  # as far as its rows can be read
        self.route: Route | None = None  # the same, never booked
        self.is_whole = False  # whether that route stands for all its rows
        self.signature = 0  # of its couplings
        self.service_times = [0] * 3  # that its rows give, by kind of maintenance
        self.mates: list[Unit] = []  # that share one of its runs
        # By stay, if any is not 0: how much later than usual its disjunctions end, and how much sooner junctions begin.
        self.margins: list[tuple[int, int]] = []
        self.is_kept = self.is_bound = self.is_fixed = False
        self.past_services = 0  # that have begun
        # For a train that is on the site now: the stay that it is in or heading for, and that one's number.
        self.current: Stay | None = None
        self.index = -1
        self.ready = 0  # when it is there, and any operation under way is over
        self.convoy: list[Unit] = []  # that it is part of then, from side A
        self.is_joined = False  # whether a junction in this stay made that convoy
        self.joined_at = 0  # when the last of those ends
        self.closed_from = self.closed_until = 0  # the imposed uses of that stop during the rest of its old stay

    def is_current(self, stay: Stay) -> bool:
        return self.current is not None and stay.enter == self.current.enter and stay.stop is self.current.stop

    def is_followed(self, route: Route, by_links: bool) -> bool:
        """Whether a route is the old one."""
        old = self.route
        if old is None or len(route.stays) != len(old.stays) or route.departure is not old.departure:
            return False
        return self.shares(route, len(old.stays), by_links)

    def shares(self, route: Route, count: int, by_links: bool) -> bool:
        """Whether a route has the old one's first `count` stays, and the runs before, between and after them."""
        old = self.route
        if old is None or len(route.stays) < count:
            return False
        for index in range(count):
            stay, model = route.stays[index], old.stays[index]
            if stay.stop is not model.stop or not self.is_served_alike(stay, model):
                return False
        for index in range(count + 1):
            if not self.are_alike(route.run(index), old.run(index), by_links):
                return False
        return True

    def is_served_alike(self, stay: Stay, model: Stay) -> bool:
        same_slot = stay.service == model.service and stay.service_day == model.service_day
        return same_slot and stay.service_time == self.service_times[stay.service]

    def are_alike(self, run: Run | None, other: Run | None, by_links: bool) -> bool:
        if run is None or other is None:
            return run is other
        if not run.is_like(other):
            return False
        if by_links:
            for at in range(run.corridor.moves + 1):
                if run.links[at] != other.links[at]:
                    return False
        return True

    def signature_of(self, route: Route, rules: Rules) -> int:
        """A hash of what other trains decide of a route's rows: whom it is split from and joined to, and when."""
        signature = 0
        for stay in route.stays:
            signature = _mix(signature, 1)
            if stay.in_run is not None and stay.in_run.disjunctions:
                signature = _mix_convoy(signature, stay.in_run.after)
            if stay.out_run is not None and stay.out_run.junctions:
                signature = _mix_convoy(_mix(signature, abs(stay.out_run.assembly_start(rules))), stay.out_run.before)
        return signature


def _mix_convoy(signature: int, convoy: list[Stay]) -> int:
    previous = convoy[0]
    for stay in convoy:
        assert stay.unit is not None
        signature = _mix(signature, 2 * stay.unit.index + stay.in_block_with(previous))
        previous = stay
    return signature


def _mix(signature: int, number: int) -> int:
    return (signature * 1_000_003 + number + 1) % MODULUS
