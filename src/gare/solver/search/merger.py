"""Taking a worker's changes into a plan that other workers have changed meanwhile."""

from collections import defaultdict

from gare.solver.occupancy.records import Changes, Record, Recorder
from gare.solver.search.annealer import Annealer

ATTEMPTS = 3  # at merging many exchanges at once, each without those that did not fit the last time


class Merger:
    """Every route goes through `admit` again. One that no longer fits is routed anew, as if a ruin had taken it.

    An *exchange* is a set of changed routes that stand or fall together, because they share a departure or a joint.
    """

    def __init__(self, annealer: Annealer, recorder: Recorder) -> None:
        self.annealer = annealer
        self.recorder = recorder
        calls = annealer.schedule.problem.calls
        self.joints = [min(member.index for member in (call, *call.mates)) for call in calls]  # by call: its first
        self.offered = self.kept = 0  # routes

    def merge(self, changes: Changes, gain: float, missed: Changes) -> None:
        """`missed` holds the records that the worker began with, of the units that others have changed since."""
        known = {unit: missed.get(unit, self.recorder.records[unit]) for unit in changes}
        routes = {unit: new for unit, new in changes.items() if not self.recorder.is_alike(new, known[unit])}
        lanes = {unit: changes[unit] for unit in changes if unit not in routes and unit not in missed}
        self.offered += len(routes)
        exchanges = [each for each in self._exchanges(routes, known) if self._is_current(each, known)]
        doubtful: list[Changes] = []
        # A worker's exchanges often need the room that its others made, so they are first tried together.
        for _ in range(ATTEMPTS):
            together = {unit: record for exchange in exchanges for unit, record in exchange.items()}
            kept, misfits = self.annealer.try_changes(self.recorder, together | lanes, max(0.0, -gain))
            if kept:
                self.kept += len(together)
                exchanges = []
            if kept or not misfits:
                break
            doubtful += [exchange for exchange in exchanges if not misfits.isdisjoint(exchange)]
            exchanges = [exchange for exchange in exchanges if misfits.isdisjoint(exchange)]
        for exchange in exchanges + doubtful:
            kept, _ = self.annealer.try_changes(self.recorder, exchange, 0.0)
            self.kept += kept * len(exchange)

    def _exchanges(self, routes: Changes, known: Changes) -> list[Changes]:
        ties: dict[int, list[int]] = defaultdict(list)
        for unit, new in routes.items():
            for call in (unit, _departure(new), _departure(known[unit])):
                if call >= 0:
                    ties[self.joints[call]].append(unit)
        exchange_of = {unit: {unit: record} for unit, record in routes.items()}
        for first, *others in ties.values():
            for other in others:
                if other not in exchange_of[first]:
                    exchange_of[first] |= exchange_of[other]
                    exchange_of |= dict.fromkeys(exchange_of[other], exchange_of[first])
        return [exchange for unit, exchange in exchange_of.items() if unit == next(iter(exchange))]

    def _is_current(self, exchange: Changes, known: Changes) -> bool:
        """Whether nobody has come first. New partners do go before another worker's new way for the old ones."""
        records, routes = self.recorder.records, self.annealer.schedule.routes
        rematches = any(_departure(new) != _departure(known[unit]) for unit, new in exchange.items())
        for unit, new in exchange.items():
            if not self.recorder.is_alike(known[unit], records[unit]):
                if not rematches or _departure(known[unit]) != _departure(records[unit]):
                    return False
            holder = routes[_departure(new)] if _departure(new) >= 0 else None
            if holder is not None and holder.unit.index not in exchange:
                return False
        return True


def _departure(record: Record | None) -> int:
    """-1 if the train stays to the end, and -2 if it is left out."""
    return -2 if record is None else record[0]
