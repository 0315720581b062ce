"""Good schedules that are not alike."""

import math
import random

from gare.dispatch.solver.crossing import Candidate
from gare.dispatch.solver.settings import Settings


class Pool:
    """`members` is sorted, the cheapest first."""

    def __init__(self, first: Candidate, settings: Settings) -> None:
        self.members = [first]
        self.settings = settings

    @property
    def best(self) -> Candidate:
        return self.members[0]

    def draw(self, rng: random.Random, besides: Candidate | None = None) -> Candidate:
        members = [member for member in self.members if member is not besides]
        return members[int(len(members) * math.pow(rng.random(), self.settings.favour))]

    def add(self, candidate: Candidate, room: int) -> None:
        """Of schedules that are alike only the cheapest stays, or the newest among equals."""
        rivals = [member for member in self.members if self.are_alike(member, candidate)]
        if all(candidate.cost <= rival.cost for rival in rivals):
            others = [member for member in self.members if member not in rivals]
            self.members = sorted([candidate, *others], key=lambda member: member.cost)
        worst = self.best.cost + self.settings.spread * sum(self.best.excesses)
        self.members = [member for member in self.members[:room] if member.cost <= worst]

    def are_alike(self, one: Candidate, other: Candidate) -> bool:
        """By who bears the delay, which tracks of equal worth do not change."""
        gained = sum(own - others for own, others in zip(one.excesses, other.excesses, strict=True) if own > others)
        return min(gained, gained + other.cost - one.cost) <= self.settings.alike * self.best.typical()
