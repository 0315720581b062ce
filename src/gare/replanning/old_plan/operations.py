"""The operations that are still to come in a stay, given those that have begun.

They keep the usual order: disjunctions, maintenance, junctions. But in a train's current stay they start from the
convoy that it is in now, and not before it is ready.
"""

from gare.model import DAY
from gare.replanning.old_plan.old_itinerary import OldItinerary
from gare.solver.data.itinerary import Itinerary, Move, Stay
from gare.solver.data.parameters import SolverParameters


class PendingOperations:
    def __init__(
        self, trains: list[OldItinerary], itineraries: list[Itinerary | None], parameters: SolverParameters
    ) -> None:
        self.trains = trains
        self.itineraries = itineraries
        self.parameters = parameters

    def train_of(self, stay: Stay) -> OldItinerary:
        assert stay.unit is not None
        return self.trains[stay.unit.index]

    def ready(self, stay: Stay) -> int:
        train = self.train_of(stay)
        return train.ready if train.is_current(stay) else stay.enter

    def service(self, stay: Stay) -> int:
        """Its maintenance, unless that has begun."""
        return stay.service & ~self.train_of(stay).past_services

    def convoy(self, stay: Stay) -> list[Stay]:
        """The booked trains that are coupled with it when it is ready, from side A."""
        train = self.train_of(stay)
        if not train.is_current(stay):
            return [stay] if stay.in_move is None else stay.in_move.after
        convoy = []
        for unit in train.convoy:
            itinerary, train = self.itineraries[unit.index], self.trains[unit.index]
            if itinerary is not None:
                convoy.append(itinerary.stays[train.index])
        return convoy

    def seams(self, convoy: list[Stay]) -> list[int]:
        """Where a convoy must still be split, or joined."""
        seams = []
        for index in range(1, len(convoy)):
            if not self._stay_coupled(convoy[index - 1], convoy[index]):
                seams.append(index)
        return seams

    def service_start(self, stay: Stay) -> int:
        parted = self.ready(stay) + len(self.seams(self.convoy(stay))) * self.parameters.disjunction_time
        return max(parted, stay.service_day * DAY) if self.service(stay) else parted

    def assembly_start(self, move: Move) -> int:
        done = move.junctions - len(self.seams(move.before))
        return move.assembly_start(self.parameters) + done * self.parameters.junction_time

    def allows(self, stay: Stay) -> bool:
        """For a stay that was just booked, and for those of the trains that it comes or goes with."""
        if stay.in_move is not None and not self._all_fit(stay.in_move.after):
            return False
        if self.train_of(stay).is_joined and not self._all_fit(self.convoy(stay)):
            return False
        return self._fits(stay) if stay.out_move is None else self._all_fit(stay.out_move.before)

    def _all_fit(self, convoy: list[Stay]) -> bool:
        for stay in convoy:
            if not self._fits(stay):
                return False
        return True

    def _fits(self, stay: Stay) -> bool:
        if not self.train_of(stay).is_current(stay):
            return True
        time = self.service_start(stay)
        if self.service(stay):
            if time >= (stay.service_day + 1) * DAY:
                return False
            time += stay.service_time
        if time > stay.exit:
            return False
        if stay.out_move is not None:
            # With no junction to come, it is the last of the past that must have ended minAsbTime before.
            time = time if self.seams(stay.out_move.before) else self.train_of(stay).joined_at
            if time > self.assembly_start(stay.out_move):
                return False
        return not self._undoes_a_junction(stay) and not self._undoes_a_disjunction(stay)

    def _undoes_a_junction(self, stay: Stay) -> bool:
        """Trains that were joined in this stay leave together, unless they are split again where that is safe."""
        if not self.train_of(stay).is_joined:
            return False
        convoy = self.convoy(stay)
        if self.seams(convoy):
            return not self._leave_as_planned(convoy) and not self._may_split(convoy)
        if stay.out_move is None:
            return False
        first = stay.out_move.before.index(convoy[0])
        return stay.out_move.before[first : first + len(convoy)] != convoy

    def _may_split(self, convoy: list[Stay]) -> bool:
        """A yard keeps no order among trains that share no move. By S3, none that is split may stay to the end."""
        for stay in convoy:
            if stay.stop.group.wide or (self.parameters.strict and stay.out_move is None):
                return False
        return True

    def _undoes_a_disjunction(self, stay: Stay) -> bool:
        """Nor would it charge for joining again two trains that came in together (S4)."""
        if stay.in_move is not None and stay.out_move is not None:
            for other in stay.out_move.before:
                if other.in_block_with(stay) and other.unit not in self.train_of(stay).convoy:
                    if self.parameters.strict or not self._leave_as_planned([stay, other]):
                        return True
        return False

    def hidden_disjunctions(self, stay: Stay) -> int:
        """From the train before it, which the moves do not imply: both stay to the end, or they came in apart."""
        train = self.train_of(stay)
        if not train.is_current(stay):
            return 0
        joined = self._joined_to(stay)
        if joined is not None:
            return not self._stay_coupled(joined, stay)
        if stay.in_move is None or stay.out_move is not None:
            return 0
        at = stay.in_move.after.index(stay)
        other = stay.in_move.after[max(0, at - 1)]
        return other is not stay and other.in_block_with(stay) and other.unit not in train.convoy

    def hidden_junctions(self, stay: Stay) -> int:
        """The same for one in the past, after which the two do not leave together."""
        joined = self._joined_to(stay)
        return joined is not None and (stay.out_move is None or stay.out_move is not joined.out_move)

    def _joined_to(self, stay: Stay) -> Stay | None:
        """The train before it in its convoy, if the two came to this stay apart."""
        if not self.train_of(stay).is_joined or not self.train_of(stay).is_current(stay):
            return None
        convoy = self.convoy(stay)
        other = convoy[max(0, convoy.index(stay) - 1)]
        return other if other is not stay and (stay.in_move is None or other.in_move is not stay.in_move) else None

    def _leave_as_planned(self, convoy: list[Stay]) -> bool:
        for stay in convoy:
            train = self.train_of(stay)
            if train.current is None or not train.are_alike(stay.out_move, train.current.out_move, False):
                return False
        return True

    def _stay_coupled(self, stay: Stay, other: Stay) -> bool:
        train = self.train_of(stay)
        if not train.is_current(stay):
            return stay.in_block_with(other)
        if other.unit not in train.convoy or not self.train_of(other).is_current(other):
            return False
        if stay.out_move is not other.out_move or self.service(stay) != self.service(other):
            return False
        same_slot = stay.service_time == other.service_time and stay.service_day == other.service_day
        return same_slot or not self.service(stay)
