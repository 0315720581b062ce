"""What to generate."""

from dataclasses import dataclass
from enum import StrEnum

from gare.errors import InputError

MAX_DAYS = 140
MAX_PER_DAY = 5_000
MAX_DEPARTURES = 70_000
MAX_CATEGORIES = 300
OVERNIGHT_SHARE = 0.2


class StationKind(StrEnum):
    TERMINAL = "terminal"
    THROUGH = "through"


@dataclass(frozen=True, slots=True)
class Recipe:
    days: int = 1
    departures: int = 150  # over the horizon; there are as many arrivals
    layout: StationKind | None = None  # None: drawn from the seed
    categories: int = 8
    joint_share: float = 0.35  # of arrivals, roughly, as are the next two
    linked_share: float = 0.4
    reuse_share: float = 0.1
    imposed_share: float = 0.06  # foreign trains for each arrival
    variant: int = 0  # tells apart presets of one size

    def __post_init__(self) -> None:
        most = min(MAX_DEPARTURES, MAX_PER_DAY * max(1, self.days))
        ranges = {
            "days": (1, MAX_DAYS),
            "departures": (1, most),
            "categories": (1, MAX_CATEGORIES),
            **dict.fromkeys(("joint_share", "linked_share", "reuse_share", "imposed_share"), (0, 1)),
        }
        faults = [
            f"{name.replace('_', ' ')} must be between {low} and {high}, not {getattr(self, name)}"
            for name, (low, high) in ranges.items()
            if not low <= getattr(self, name) <= high
        ]
        if faults:
            raise InputError(*faults)

    @property
    def per_day(self) -> int:
        """Arrivals on the busiest day."""
        return -(-self.departures // self.days)

    @property
    def overnight(self) -> int:
        """Units that spend the night on the site."""
        return round(self.per_day * OVERNIGHT_SHARE)

    def arrivals_on(self, day: int) -> int:
        return self.departures // self.days + (day < self.departures % self.days)


# The departure counts of B1 to B12 in Table 3 of Joudrier and Thiard (2016). All else about them is our own choice.
_SYNTHETIC = (
    Recipe(7, 1235, StationKind.TERMINAL, 13, 0.45, 0.4, 0.0),
    Recipe(7, 1235, StationKind.THROUGH, 13, 0.45, 0.4, 0.0),
    Recipe(7, 1235, StationKind.TERMINAL, 13, 0.45, 0.4, 0.5, variant=1),
    Recipe(7, 1780, StationKind.THROUGH, 10, 0.3, 0.5, 0.1),
    Recipe(7, 2153, StationKind.TERMINAL, 12, 0.3, 0.5, 0.2),
    Recipe(7, 1780, StationKind.TERMINAL, 10, 0.3, 0.7, 0.3),
    Recipe(1, 304, StationKind.TERMINAL, 9, 0.3, 0.4, 0.1),
    Recipe(1, 304, StationKind.THROUGH, 9, 0.3, 0.4, 0.3),
    Recipe(7, 1967, StationKind.THROUGH, 16, 0.2, 0.4, 0.2),
    Recipe(1, 196, StationKind.TERMINAL, 6, 0.7, 0.3, 0.1),
    Recipe(7, 1122, StationKind.THROUGH, 8, 0.6, 0.6, 0.1),
    Recipe(3, 570, StationKind.TERMINAL, 8, 0.5, 0.5, 0.2),
)

PRESETS = {
    "small": Recipe(1, 30, None, 3),
    "day": Recipe(),
    **{f"synthetic-{number}": recipe for number, recipe in enumerate(_SYNTHETIC, 1)},
    "largest": Recipe(14, 7000, None, 30),
}
