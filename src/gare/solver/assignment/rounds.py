"""Rounds of the assignment model: each reads the plan, anneals its matching, and suggests the result to the search."""

from collections.abc import Iterator
from operator import attrgetter
from statistics import fmean

from gare.solver.assignment.annealer import AssignmentAnnealer
from gare.solver.assignment.entry import Entry
from gare.solver.assignment.model import AssignmentModel
from gare.solver.assignment.reading import PlanReader
from gare.solver.assignment.share import Share
from gare.solver.data.constants import SERVICE_D, SERVICE_T
from gare.solver.schedule.suggestions import RoundResult
from gare.solver.search.annealer import Annealer
from gare.solver.settings import AssignmentSettings

SPAN = 100  # calls that a batch of steps starts from: so few stay in the processor's cache
BATCH = 1000  # steps


class Rounds:
    """`progress` is always the point of the search's cooling."""

    def __init__(self, annealer: Annealer, settings: AssignmentSettings) -> None:
        self.schedule = annealer.schedule
        self.ledger = annealer.schedule.ledger
        self.settings = settings
        self.scale = annealer.guide.small_cost
        self.guide = annealer.guide
        self.model = AssignmentModel(annealer.estimates, settings)
        self.by_fleet = sorted(self.model.entries, key=attrgetter("call.fleet", "call.time"))
        self.reader = PlanReader(annealer, self.model, settings)
        self.annealer = AssignmentAnnealer(self.model, settings, annealer.guide, self.schedule.rng)
        # Of the last round that was begun:
        self.began = self.interval = 0.0  # in progress
        self.steps = self.steps_left = 0
        self.spans: Iterator[list[Entry]] = iter(())
        self.result: RoundResult | None = None  # of the last that was ended

    def _can_help(self) -> bool:
        """With no coupling and no maintenance, pairs hardly depend on each other, and the ruins do as well.

        Nor is there much to match in a timetable that gives most of its turnarounds.
        """
        convoys = self.ledger.convoys
        if self.schedule.problem.planned_share > 0.5:
            return False
        return bool(convoys.junctions or convoys.disjunctions or self.ledger.maintenances)

    def has_work(self, progress: float, total_steps: float, share: Share) -> bool:
        """Begins a round if one is due, in a search of about `total_steps`."""
        end = self.guide.fading_from
        is_due = self.settings.begin <= progress < end and not 0 <= progress - self.began < self.interval
        if is_due and not self.steps_left and self._can_help():
            self._begin(progress, total_steps, share)
        return self.steps_left > 0

    def work(self, progress: float, steps: int) -> Iterator[int]:
        """For about as long as `steps` of the search would take. Like a worker, it yields after each batch."""
        settings = self.settings
        # When the run goes on faster than the round was planned for, the round cools faster.
        spent = max(0.0, progress - self.began) / self.interval
        self.steps_left = max(1, min(self.steps_left, int(self.steps * (1 - spent))))
        hottest = max(settings.coldest, settings.hottest * (1 - self.began))
        for _ in range(1 + steps * settings.pace // BATCH):
            temperature = settings.coldest * (hottest / settings.coldest) ** (self.steps_left / self.steps)
            batch = min(BATCH, self.steps_left)
            self.annealer.run(next(self.spans), batch, self.scale * temperature)
            self.steps_left -= batch
            if not self.steps_left:
                self._suggest()
                return
            yield 0

    def _begin(self, progress: float, total_steps: float, share: Share) -> None:
        settings, calls = self.settings, len(self.model.entries)
        rounds = max(1.0, (total_steps / calls) ** (1 / 3))
        self.began, self.interval = progress, (self.guide.fading_from - settings.begin) / rounds
        self._price_waste()
        present = self.reader.read()
        share.claim(self.by_fleet)
        own = [entry for entry in present if not entry.is_elsewhere]
        self.spans = self._spans(own)
        self.steps = self.steps_left = int(settings.effort * total_steps / rounds / share.shares) if own else 0

    def _price_waste(self) -> None:
        """Where slots are dear, so is what they give. The price gathers spare km in idle units, until one can serve."""
        model, services = self.model, [itinerary.services for itinerary in self.ledger.booked()]
        by_km, by_time = (sum(bool(each & kind) for each in services) for kind in (SERVICE_D, SERVICE_T))
        dearness = max(0.0, fmean(model.fines) - self.guide.usual_slot_price)
        price = self.settings.waste * dearness / max(1, by_km + by_time)
        model.dbm_price, model.tbm_price = price * by_km, price * by_time

    def _spans(self, entries: list[Entry]) -> Iterator[list[Entry]]:
        """They overlap, and go round the horizon for ever."""
        ring, span = entries * 2, min(len(entries), SPAN)
        while True:
            for first in range(0, len(entries), (span + 1) // 2):
                yield ring[first : first + span]
            self._set_fines()

    def _set_fines(self) -> None:
        """Each day's fine seeks the level at which its slots just do."""
        model, settings = self.model, self.settings
        for day, left in enumerate(model.slots):
            fine = model.fines[day] * (settings.fine_step if left < 0 else 1 / settings.fine_step)
            model.fines[day] = min(2 * model.objective.uncovered.price, max(settings.coldest * self.scale, fine))

    def _suggest(self) -> None:
        """Of the pairs that are new, and of those between joints. The search stays free to change the others."""
        pairs = []
        units = [unit for unit in self.schedule.problem.units if not self.model.entries[unit.index].is_elsewhere]
        for unit in units:
            entry, itinerary = self.model.entries[unit.index], self.ledger.itinerary_of(unit)
            if entry.is_served and entry.partner is not None:
                departure = entry.partner.call
                is_new = (
                    itinerary is None or itinerary.departure is not departure or itinerary.services != entry.services
                )
                if is_new or (unit.mates and departure.mates):
                    pairs.append((unit.index, departure.index, entry.services))
        self.result = {unit.index for unit in units}, pairs
        self.schedule.suggestions.renew(self.result, self.ledger.booked())
