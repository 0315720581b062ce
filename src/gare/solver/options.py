"""What a solve is asked for, besides its time and its seed."""

import math
from dataclasses import dataclass, field
from typing import Self

from gare.errors import InputError
from gare.model import Plan
from gare.runtime.arguments import choice
from gare.runtime.budget import Effort
from gare.solver.settings import Settings

METHODS = ("search", "greedy", "immediate")
DEFAULT_SECONDS = 60.0


@dataclass(frozen=True, slots=True)
class Options:
    method: str = "search"
    effort: Effort = field(default_factory=Effort)
    start: Plan | None = None
    strict: bool = True
    start_file: str | None = None  # to name in a message
    settings: Settings = field(default_factory=Settings)

    @classmethod
    def checked(
        cls,
        method: object,
        workers: object,
        iterations: object,
        start: Plan | None,
        strict: object,
        start_file: str | None = None,
    ) -> Self:
        """From a caller's values."""
        name = choice("method", method, METHODS)
        if name != "search" and start is not None:
            raise InputError(f"a start plan is for method 'search', not for {name!r}")
        if strict not in (True, False):
            raise InputError(f"strict must be True or False, not {strict!r}")
        return cls(name, Effort.checked(workers, iterations, name, "search"), start, bool(strict), start_file)

    def require_end(self, seconds: float) -> None:
        if self.method == "search" and self.effort.iterations is None and seconds == math.inf:
            raise InputError("the search cools over its whole run, so it needs a finite time_limit or iterations")
