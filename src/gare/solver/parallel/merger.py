"""Taking a worker's changes into a plan that other workers have changed meanwhile."""

from gare.solver.parallel.proposal import Proposal
from gare.solver.schedule.records import Changes, Recorder, departure_of
from gare.solver.search.annealer import Annealer

ATTEMPTS = 3  # at merging many exchanges at once, each without those that did not fit the last time


class Merger:
    """Every itinerary goes through `admit` again. One that no longer fits is routed anew, as if a ruin had taken it."""

    def __init__(self, annealer: Annealer, recorder: Recorder) -> None:
        self.annealer = annealer
        self.recorder = recorder
        self.offered = self.kept = 0  # itineraries

    def merge(self, proposal: Proposal) -> None:
        """A worker's exchanges often need the room that its others made, so they are tried together."""
        self.offered += sum(map(len, proposal.exchanges))
        records, known = self.recorder.records, proposal.known
        paths = {unit: record for unit, record in proposal.paths.items() if known[unit] == records[unit]}
        exchanges = [exchange for exchange in proposal.exchanges if self._is_current(exchange, known)]
        if not exchanges and not paths:
            return
        for _ in range(ATTEMPTS):
            together = {unit: record for exchange in exchanges for unit, record in exchange.items()}
            kept, misfits = self.annealer.try_changes(self.recorder, together | paths, max(0.0, -proposal.gain))
            self.kept += kept * len(together)
            if kept or misfits.isdisjoint(together):
                return
            exchanges = [exchange for exchange in exchanges if misfits.isdisjoint(exchange)]

    def retry(self, proposal: Proposal) -> None:
        """For the worker that made it, once its copy is up to date: try each exchange that the plan did not take."""
        for exchange in proposal.exchanges:
            if self._is_current(exchange, proposal.known):
                self.annealer.try_changes(self.recorder, exchange, 0.0)

    def _is_current(self, exchange: Changes, known: Changes) -> bool:
        """Whether nobody has come first. New partners do go before another worker's new way for the old ones."""
        records, itineraries = self.recorder.records, self.annealer.schedule.ledger.itineraries
        for unit, new in exchange.items():
            if not self.recorder.is_alike(known[unit], records[unit]):
                if departure_of(known[unit]) != departure_of(records[unit]) or not _rematches(exchange, known):
                    return False
            holder = itineraries[departure_of(new)] if departure_of(new) >= 0 else None
            if holder is not None and holder.unit.index not in exchange:
                return False
        return True


def _rematches(exchange: Changes, known: Changes) -> bool:
    for unit, new in exchange.items():
        if departure_of(new) != departure_of(known[unit]):
            return True
    return False
