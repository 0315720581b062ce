"""The steps of the search: ruin, repair, and keep the result by the rule of simulated annealing."""

from gare.runtime.rng import Rng
from gare.solver.data.itinerary import Itinerary
from gare.solver.data.traffic import Call, DepartureCall, Unit
from gare.solver.router.router import Router
from gare.solver.schedule.records import Changes, Recorder
from gare.solver.schedule.schedule import Schedule
from gare.solver.search.draft import Draft
from gare.solver.search.estimates import Estimates
from gare.solver.search.guide import Guide
from gare.solver.search.platforming.stretch import Stretch
from gare.solver.search.repair import Repair
from gare.solver.search.ruins.convoy import PairJoints
from gare.solver.search.ruins.crowd import Crowd
from gare.solver.search.ruins.fleet import SameFleet
from gare.solver.search.ruins.follow import Follow
from gare.solver.search.ruins.opening import Opening
from gare.solver.search.ruins.polish import Polish
from gare.solver.search.ruins.replatform import Replatform
from gare.solver.search.ruins.reuse import MeetReuse
from gare.solver.search.ruins.ruin import Ruin
from gare.solver.search.ruins.siding import Siding
from gare.solver.search.ruins.swap import Swap
from gare.solver.settings import Settings


class Annealer:
    def __init__(self, schedule: Schedule, settings: Settings) -> None:
        problem, ruins = schedule.problem, settings.ruins
        self.schedule = schedule
        self.ledger = schedule.ledger
        self.guide = Guide(schedule, settings.guide, settings.operating)
        on_empty_site = Router(Schedule(problem, Rng(0)), settings.router)
        hopeless = bytearray([not on_empty_site.is_reachable(call) for call in problem.calls])
        self.draft = draft = Draft(schedule, self.guide, hopeless)
        self.estimates = estimates = Estimates(draft)
        self.repair = Repair(estimates, settings)
        has_joints = problem.instance.joint_arrivals and problem.instance.joint_departures
        self.ruins: list[Ruin] = [
            Opening(draft, ruins, ruins.opening),
            Polish(draft, ruins, ruins.polish),
            Swap(estimates, ruins, ruins.swap),
            PairJoints(estimates, ruins, ruins.convoy if has_joints else 0.0),
            MeetReuse(estimates, ruins, ruins.reuse if problem.instance.reuses else 0.0),
            Follow(estimates, ruins, ruins.follow),
            SameFleet(draft, ruins, ruins.fleet),
            Crowd(draft, ruins, ruins.crowd),
            Siding(draft, ruins, ruins.siding),
        ]
        if problem.parameters.is_operating:
            self.ruins.append(Replatform(draft, ruins, settings.operating, problem.planned_share))
        self.stretch = Stretch(estimates, settings.operating) if problem.locks_routes else None

    def cover(self, call: Call) -> None:
        """A step with no ruin, kept only if it gains: the first plan is made of these."""
        if self.ledger.itinerary_of(call) is None:
            self.draft.clear(self.guide.cost())
            self.draft.seed, self.draft.is_first_plan = call, True
            self.draft.invite_mates(call)
            self.finish(self.repair.run())

    def cover_pair(self, unit: Unit, departure: DepartureCall, forcings: int) -> bool:
        """The same for a pair that the timetable gives, with the other pairs of its train. Others may have to move."""
        draft = self.draft
        if self.ledger.itinerary_of(unit) is None and self.ledger.itinerary_of(departure) is None:
            draft.clear(self.guide.cost())
            draft.is_first_plan, draft.keeps_pairs, draft.forcings = True, True, forcings
            draft.plan(unit, departure, True)
            for mate in unit.mates:
                if mate.reuses and not self.ledger.paired[mate.index]:
                    draft.plan(mate, mate.reuses[0], False)  # type: ignore[arg-type]
            self.finish(self.repair.run())
        return self.ledger.itinerary_of(unit) is not None

    def cover_pairs(self, pairs: list[tuple[Unit, DepartureCall | None]], formers: list[Itinerary]) -> bool:
        """The same for several pairs, all or none. The router may follow the `formers`; no other mate is invited."""
        draft = self.draft
        draft.clear(self.guide.cost())
        draft.is_first_plan = draft.keeps_pairs = True
        draft.removed += formers
        for unit, departure in pairs:
            draft.plan(unit, departure, False)
        is_covered = self.repair.run()
        self.finish(is_covered)
        return is_covered

    def cover_stretch(self, first: int, end: int, width: int) -> None:
        """The same for all the turnarounds of the arrivals in this range, on a site that locks routes."""
        assert self.stretch is not None
        self.draft.clear(self.guide.cost())
        self.draft.is_first_plan = True
        self.finish(self.stretch.platform(first, end, self.stretch.platforms, width) and self.repair.run())

    def run(self, window: list[Call], steps: int) -> None:
        """Take steps whose ruins start from these calls."""
        self.draft.window = window
        total = 0.0
        for ruin in self.ruins:
            ruin.odds = ruin.present_weight()
            total += ruin.odds
        for _ in range(steps):
            self.draft.clear(self.guide.limit())
            self.finish(self._pick_ruin(total).apply() and self.repair.run())
        if self.stretch is not None and self.stretch.is_due(steps):
            self.draft.clear(self.guide.limit())
            self.finish(self.stretch.apply() and self.repair.run())

    def try_changes(self, recorder: Recorder, changes: Changes, loss: float) -> tuple[bool, set[int]]:
        """A step that books these records, and routes anew those that do not fit. It may cost `loss` more than most.

        Returns whether it was kept, and the units that did not fit.
        """
        self.draft.clear(self.guide.limit() + loss)
        self.draft.keeps_pairs = True
        misfits = recorder.book(changes)
        uncovered = self.schedule.objective.uncovered.amount  # were the misfits in
        for itinerary in misfits:
            self.draft.note(itinerary)
            uncovered -= 1 if itinerary.departure is None else 2
        # What the other records gain must not pay for a call that is lost on the way.
        accepted = self.repair.run() and self.schedule.objective.uncovered.amount <= uncovered
        self.finish(accepted)
        return accepted, {itinerary.unit.index for itinerary in misfits}

    def _pick_ruin(self, total: float) -> Ruin:
        draw = self.schedule.rng.uniform() * total
        for ruin in self.ruins:
            draw -= ruin.odds
            if draw < 0:
                return ruin
        return self.ruins[0]

    def finish(self, accepted: bool) -> None:
        if not accepted:
            self.schedule.undo(0)
        self.schedule.commit()
