"""Rounds of work on paper: each reads the plan, anneals its matching, and advises the search of what came out."""

from collections.abc import Iterator

from gare.solver.roster.entry import Entry
from gare.solver.roster.reading import Reader
from gare.solver.roster.roster import Roster
from gare.solver.roster.shuffler import Shuffler
from gare.solver.search.annealer import Annealer
from gare.solver.settings import RosterSettings

BATCH = 1000  # steps on one span of calls


class Adviser:
    def __init__(self, annealer: Annealer, settings: RosterSettings) -> None:
        self.schedule = annealer.schedule
        self.settings = settings
        self.scale = annealer.guide.small_cost
        self.roster = Roster(annealer.pairs)
        self.reader = Reader(annealer, self.roster, settings)
        self.shuffler = Shuffler(self.roster, settings, annealer.guide, self.schedule.rng)
        self.round = -1  # the last that was begun
        self.steps_left = self.steps = 0  # of that one
        self.spans: Iterator[list[Entry]] = iter(())

    def has_work(self, progress: float, total_steps: float) -> bool:
        """Begins a round if one is due at this point of the cooling, in a search of about `total_steps`."""
        settings = self.settings
        due = int(self._rounds_at(progress) // 1)
        if not self.steps_left and due != self.round and 0 <= due < settings.rounds:
            self.round = due
            present = self.reader.read() if self._can_help() else []
            if present:
                self.spans = self._spans(present)
                self.steps_left = self.steps = int(settings.effort * total_steps / settings.rounds)
        return self.steps_left > 0

    def work(self, progress: float, steps: int) -> Iterator[int]:
        """For about as long as `steps` of the search would take. Yields, like a worker, after each batch."""
        settings = self.settings
        # If the other workers have used up the round's share of the run, it must cool faster.
        spent = (self._rounds_at(progress) - self.round) / settings.longest
        self.steps_left = max(1, min(self.steps_left, int(self.steps * (1 - spent))))
        hottest = settings.hottest * (settings.last_hottest / settings.hottest) ** (self.round / settings.rounds)
        for _ in range(1 + steps * settings.pace // BATCH):
            temperature = settings.coldest * (hottest / settings.coldest) ** (self.steps_left / self.steps)
            self.shuffler.run(next(self.spans), min(BATCH, self.steps_left), self.scale * temperature)
            self.steps_left = max(0, self.steps_left - BATCH)
            if not self.steps_left:
                self._advise()
                return
            yield 0

    def head_start(self) -> float:
        """The point of the cooling at which a first plan is to be melted."""
        return self.settings.head_start if self.settings.rounds and self._can_help() else 0.0

    def _can_help(self) -> bool:
        """With no coupling and no maintenance, pairs hardly depend on each other, and the ruins do as well."""
        tally = self.schedule.tally
        return bool(tally.junctions or tally.disjunctions or tally.maintenances)

    def _rounds_at(self, progress: float) -> float:
        settings = self.settings
        return settings.rounds * (progress - settings.begin) / (settings.end - settings.begin)

    def _spans(self, entries: list[Entry]) -> Iterator[list[Entry]]:
        """They overlap, and go round the horizon for ever. Working on one keeps it in the processor's cache."""
        ring, span = entries * 2, min(len(entries), self.settings.span)
        while True:
            for first in range(0, len(entries), (span + 1) // 2):
                yield ring[first : first + span]
            self._set_fines()

    def _set_fines(self) -> None:
        """Each day's fine seeks the level at which its slots just do."""
        roster, settings = self.roster, self.settings
        for day, left in enumerate(roster.slots):
            fine = roster.fines[day] * (settings.fine_rise if left < 0 else settings.fine_fall)
            roster.fines[day] = min(2 * roster.rules.uncovered_cost, max(settings.least_fine * self.scale, fine))

    def _advise(self) -> None:
        """Of the pairs that are new, and of those between joints. The search stays free to change the others."""
        pairs = []
        for unit in self.schedule.problem.units:
            entry, route = self.roster.entries[unit.index], self.schedule.route_of(unit)
            if entry.is_served and entry.partner is not None:
                departure = entry.partner.call
                is_new = route is None or route.departure is not departure or route.services != entry.services
                if is_new or (unit.mates and departure.mates):
                    pairs.append((unit.index, departure.index, entry.services))
        self.schedule.advice.replace(pairs, self.schedule.booked())
