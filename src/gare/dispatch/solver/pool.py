"""Good schedules that are not alike."""

import math
import random

from gare.dispatch.solver.crossing import Candidate
from gare.dispatch.solver.settings import DispatchSettings


class SolutionPool:
    """`members` is sorted, the cheapest first."""

    def __init__(self, first: Candidate, settings: DispatchSettings) -> None:
        self.members = [first]
        self.settings = settings
        self.advance(0.0)

    @property
    def best(self) -> Candidate:
        return self.members[0]

    def advance(self, used: float) -> None:
        """With this part of the run gone: the pool narrows to one schedule, and tells ever finer differences apart.

        So at first each of its places goes to another pattern of delay, not to a variant of the best.
        """
        settings = self.settings
        left = (settings.narrowing - used) / (settings.narrowing - settings.founding)
        self.room = max(1, round(settings.pool * min(1.0, left)))
        coarse, fine = settings.alike
        self.alike = coarse * math.pow(fine / coarse, min(1.0, used / settings.refining))

    def draw(self, rng: random.Random, besides: Candidate | None = None) -> Candidate:
        members = [member for member in self.members if member is not besides]
        return members[int(len(members) * math.pow(rng.random(), self.settings.favour))]

    def add(self, candidate: Candidate) -> None:
        """Of schedules that are alike only the cheapest stays, or the newest among equals."""
        rivals = [member for member in self.members if self.are_alike(member, candidate)]
        if all(candidate.cost <= rival.cost for rival in rivals):
            others = [member for member in self.members if member not in rivals]
            self.members = sorted([candidate, *others], key=lambda member: member.cost)
        worst = self.best.cost + self.settings.spread * sum(self.best.excesses)
        self.members = [member for member in self.members[: self.room] if member.cost <= worst]

    def are_alike(self, one: Candidate, other: Candidate) -> bool:
        """By who bears the delay, which tracks of equal worth do not change."""
        gained = other.gain_on(one)
        return min(gained, gained + other.cost - one.cost) <= self.alike * self.best.typical()
