"""What the old plan has one train do, and how much of that can no longer change."""

from gare.solver.data.constants import SERVICE_T
from gare.solver.data.itinerary import Itinerary, Move, Stay
from gare.solver.data.parameters import SolverParameters
from gare.solver.data.start import TrainState
from gare.solver.data.traffic import DepartureCall, Unit
from gare.solver.schedule.records import Record

MODULUS = 1_000_000_007  # of a signature


class OldItinerary(TrainState):
    """A *bound* train must be in the new plan, and a *fixed* one must be there just as it was, or else not at all."""

    def __init__(self, unit: Unit) -> None:
        TrainState.__init__(self, unit)
        self.was_used = self.is_kept = self.is_bound = False
        self.now = 0  # its rows before this are its past
        self.wanted: DepartureCall | None = None  # the one that it is ordered to form, or else the one that it had
        self.is_ordered = False  # whether it is bound by an order that the old plan goes against
        self.must_depart = False  # and whether that is about its departure
        self.record: Record | None = None  # as far as its rows can be read; `itinerary` is made from it
        self.is_whole = False  # whether that stands for all its rows
        self.signature = 0  # of its couplings
        self.service_times = [0] * (SERVICE_T + 1)  # that its rows give, by kind of maintenance
        self.mates: list[Unit] = []  # that share one of its moves
        # By stay, if any is not 0: how much later than usual its disjunctions end, and how much sooner junctions begin.
        self.margins: list[tuple[int, int]] = []
        self.joined_at = 0  # when the last junction ends that has begun in its current stay

    def is_current(self, stay: Stay) -> bool:
        return self.current is not None and stay.enter == self.current.enter and stay.stop is self.current.stop

    def is_followed(self, itinerary: Itinerary, by_paths: bool) -> bool:
        """Whether an itinerary is the old one."""
        old = self.itinerary
        if old is None or len(itinerary.stays) != len(old.stays) or itinerary.departure is not old.departure:
            return False
        return self.shares(itinerary, len(old.stays), by_paths)

    def shares(self, itinerary: Itinerary, count: int, by_paths: bool) -> bool:
        """Whether an itinerary has the old one's first `count` stays, and the moves before, between and after them."""
        old = self.itinerary
        if old is None or len(itinerary.stays) < count:
            return False
        for index in range(count):
            stay, model = itinerary.stays[index], old.stays[index]
            if stay.stop is not model.stop or not self.is_served_alike(stay, model):
                return False
        for index in range(count + 1):
            if not self.are_alike(itinerary.move(index), old.move(index), by_paths):
                return False
        return True

    def is_served_alike(self, stay: Stay, model: Stay) -> bool:
        same_slot = stay.service == model.service and stay.service_day == model.service_day
        return same_slot and stay.service_time == self.service_times[stay.service]

    def are_alike(self, move: Move | None, other: Move | None, by_paths: bool) -> bool:
        if move is None or other is None:
            return move is other
        return move.is_like(other) and (not by_paths or move.path == other.path)

    def signature_of(self, itinerary: Itinerary, parameters: SolverParameters) -> int:
        """A hash of what other trains decide of an itinerary's rows: whom it is split from and joined to, and when."""
        signature = 0
        for stay in itinerary.stays:
            signature = _mix(signature, 1)
            if stay.in_move is not None and stay.in_move.disjunctions:
                signature = _mix_convoy(signature, stay.in_move.after)
            if stay.out_move is not None and stay.out_move.junctions:
                signature = _mix_convoy(
                    _mix(signature, abs(stay.out_move.assembly_start(parameters))), stay.out_move.before
                )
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
