"""How much of a run the cooling takes. Episodes have the rest."""

from gare.solver.costs.objective import Objective

LEAST_LEFT, MOST_LEFT = 0.1, 0.7  # of the run: where dwells and platforms are none of the cost, and all of it
AMPLE = 150  # steps for each call; a run with fewer leaves less in proportion


class Cooling:
    """An episode mends what is local. Matching and maintenance tie the whole horizon together, and need the cooling."""

    def __init__(self, objective: Objective, calls: int, leaves_time: bool) -> None:
        self.objective = objective
        self.calls = calls
        self.leaves_time = leaves_time
        self.share = 1.0  # of the run, at its present pace
        self.progress = 0.0
        self._of_run = 0.0

    def advance(self, progress: float, total_steps: float) -> None:
        """To this share of a run of about `total_steps`."""
        if self.leaves_time:
            left = LEAST_LEFT + (MOST_LEFT - LEAST_LEFT) * self.objective.local_share()
            self.share = 1 - left * min(1.0, total_steps / max(1, self.calls) / AMPLE)
            self.progress = min(1.0, self.progress + (progress - self._of_run) / self.share)
        else:
            self.progress = progress
        self._of_run = progress

    @property
    def has_ended(self) -> bool:
        return self.leaves_time and self.progress >= 1
