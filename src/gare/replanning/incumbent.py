"""The best revised plan that the checker has accepted, and whose past and kept trains are the old plan's."""

import math
import time
import warnings

from gare.checker import Verdict, check
from gare.model import Plan
from gare.replanning.history.history import History
from gare.replanning.old_plan.reading import OldPlan
from gare.replanning.old_plan.revision import Revision
from gare.replanning.old_plan.rows import revised_plan
from gare.replanning.settings import RevisionSettings
from gare.runtime.run import Run
from gare.solver.incumbent import Checked, Incumbent
from gare.solver.options import Options
from gare.solver.schedule.records import Recorder
from gare.solver.schedule.snapshot import Snapshot


class RevisedIncumbent(Incumbent):
    """Plans are compared by their objective plus the price of what they change. At first there is none."""

    def __init__(self, old: OldPlan, given: Plan, keep: frozenset[str], run: Run[Plan], options: Options) -> None:
        """`given` is the old plan as it was given out."""
        super().__init__(old.problem.instance, run, options)
        self.old = old
        self.given = given
        self.keep = keep
        self.total = self._mended_cost = math.inf
        self.suspects: set[str] = set()  # trains whose old rows the checker has refused

    def begin(self, revision: Revision) -> Checked:
        """Offer the mended plan, and have it saved at once if it is accepted."""
        checked, self._mended_cost = self._judge(revision), revision.schedule.cost()
        if self._accepts(checked):
            self._save(checked)
            self._tell()
        return checked

    def offer_old_plan(self) -> None:
        """It may be feasible still, with operations that the solver has no place for."""
        self._take_if_better(self.given, check(self.instance, self.given, strict=self.strict), 0.0)

    def finish(self, best: Snapshot) -> None:
        self.close()
        if best.cost < self._mended_cost:
            self._offer(self._check(best))
        self._tell()

    def _tell(self) -> None:
        self._objective, self._departures = float(self.verdict.objective), self.verdict.departures
        self._record()

    def _note(self, best: Snapshot) -> None:
        """The objective may rise, where that spares a change."""
        if best.cost < self.total:
            self._objective, self._departures = best.cost - best.surcharge, best.departures
        self._record()

    def _check(self, snapshot: Snapshot) -> Checked:
        began = time.monotonic()
        revision = Revision(self.old, 0, RevisionSettings())
        Recorder(revision.schedule).copy(dict(enumerate(snapshot.records)))
        return self._judge(revision)._replace(seconds=time.monotonic() - began)

    def _judge(self, revision: Revision) -> Checked:
        """An itinerary that `admit` takes may still have faulty old rows, such as a junction that is too short."""
        while True:
            began = time.monotonic()
            plan = revised_plan(revision, self.suspects)
            verdict = check(self.instance, plan, strict=self.strict)
            named = {train for violation in verdict.violations for train in violation.trains}
            if named <= self.suspects:
                return Checked(plan, verdict, time.monotonic() - began, revision.upset.add_to(0.0))
            self.suspects |= named

    def _accepts(self, checked: Checked) -> bool:
        return checked.verdict.feasible and not self.old.history.disturbed(checked.plan, self.keep)

    def _offer(self, checked: Checked) -> None:
        if not checked.verdict.feasible:
            super()._offer(checked)  # which warns
        elif self._accepts(checked):
            self._take_if_better(checked.plan, checked.verdict, checked.surcharge)
        else:
            warnings.warn("the solver's plan was refused: it changes the past or a kept train", stacklevel=1)

    def _take_if_better(self, plan: Plan, verdict: Verdict, upset: float) -> None:
        changed = History(self.given).disturbed(plan, frozenset({*self.given.schedules, *plan.schedules}))
        total = float(verdict.objective) + self.old.price * len(changed) + upset
        if verdict.feasible and total <= self.total:
            self.plan, self.verdict, self.total = plan, verdict, total
