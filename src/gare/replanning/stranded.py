"""What is raised when the past, or the kept trains, leave no feasible plan."""

from collections.abc import Mapping


class Stranded(Exception):
    """`trains` gives, for each train that cannot go on, the reason."""

    def __init__(self, trains: Mapping[str, str]) -> None:
        super().__init__(trains)
        self.trains = dict(trains)

    def __str__(self) -> str:
        return "\n".join(["no feasible plan:", *(f"{train}: {reason}" for train, reason in self.trains.items())])
