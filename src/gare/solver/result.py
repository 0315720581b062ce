"""What `solve` gives back."""

from dataclasses import dataclass

from gare.checker import Verdict
from gare.model import Plan


@dataclass(frozen=True, slots=True)
class Result:
    plan: Plan
    verdict: Verdict  # the checker's
    history: tuple[tuple[float, float], ...] = ()  # (seconds, best objective so far)
    iterations: int = 0  # steps of the search
