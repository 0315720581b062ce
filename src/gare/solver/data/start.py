"""Where planning starts: by default at the horizon's first second, with every train where the instance puts it."""

from gare.solver.data.constants import FAR
from gare.solver.data.itinerary import Itinerary, Stay
from gare.solver.data.traffic import Call, Unit


class Bar:
    """A stop is closed during [begin, end), but for the trains that had entered it by `spared_until`."""

    def __init__(self, stop: str, begin: int, end: int, spared_until: int) -> None:
        self.stop, self.begin, self.end, self.spared_until = stop, begin, end, spared_until


class TrainState:
    """How far one train has come by the start."""

    def __init__(self, unit: Unit) -> None:
        self.unit = unit
        self.is_fixed = False  # whether the search must leave its itinerary alone
        self.itinerary: Itinerary | None = None  # that it has been following; this one is never booked
        self.past_services = 0  # that have begun
        # For a train that is on the site: the stay that it is in or heading for, and that one's number.
        self.current: Stay | None = None
        self.index = -1
        self.ready = 0  # when it is there, and any operation under way is over
        self.convoy: list[Unit] = []  # that it is part of then, from side A
        self.is_joined = False  # whether a junction in this stay made that convoy
        self.closed_from = self.closed_until = 0  # the imposed uses of that stop during the rest of the stay
        self.barred_from = self.barred_until = FAR  # the first bar there that spares it, but that it should not outstay

    def stands_ready(self) -> bool:
        """Whether its current stay is the one that it was to depart from."""
        return self.itinerary is not None and self.current is self.itinerary.last and self.current.out_move is not None


class Start:
    def __init__(self, time: int, trains: list[TrainState]) -> None:
        self.time = time  # nothing that the router plans begins before it, nor before its unit's `moves_from`
        self.trains = trains  # by unit, or empty

    def is_fixed(self, unit: Unit) -> bool:
        return len(self.trains) > 0 and self.state(unit).is_fixed

    def is_under_way(self, call: Call) -> bool:
        """Whether this is a unit that goes on from a current stay."""
        return len(self.trains) > 0 and call.sign > 0 and self.state(call).current is not None

    def state(self, unit: Call) -> TrainState:
        return self.trains[unit.index]
