"""Running units through the turns in time order, which gives their categories, mileage, links and reuses."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from gare.model import DAY, Arrival, Category, Departure, InitialTrain, Kind, Reuse
from gare.study.generator.fleet import HOUR, MINUTE, RoundTrip
from gare.study.generator.recipe import Recipe
from gare.study.generator.station import GeneratedStation
from gare.study.generator.timetable import ConvoyCall, StayKind, Turnround

SHUNTING = 80 * MINUTE  # of a stay with maintenance: both dwells, and the ways there and back
ONE_CATEGORY_SHARE = 0.08  # of departures; the others take any category of the family


class _Unit(NamedTuple):
    category: Category
    dbm: int
    tbm: int


class _Seat(NamedTuple):
    """One unit's place in a run."""

    run: ConvoyCall
    position: int


class _Away(NamedTuple):
    """A unit on its trip, as it will come back."""

    back: int
    departure: str
    unit: _Unit


class Rotations:
    def __init__(self, recipe: Recipe, station: GeneratedStation, turns: list[Turnround], random: Random) -> None:
        self.recipe, self.station, self.random = recipe, station, random
        self._arrival_ids, self.joint_arrivals = _name([run for turn in turns for run in turn.arrivals], "Arr")
        self._departure_ids, self.joint_departures = _name([run for turn in turns for run in turn.departures], "Dep")
        self._joints = {
            member: joint
            for joint, members in (self.joint_arrivals | self.joint_departures).items()
            for member in members
        }
        self.arrivals: dict[str, Arrival] = {}
        self.departures: dict[str, Departure] = {}
        self.initial_trains: dict[str, InitialTrain] = {}
        self.reuses: list[Reuse] = []
        self._away: defaultdict[tuple[str, str], list[_Away]] = defaultdict(list)  # by line and catGroup
        self._maintenances: Counter[int] = Counter()
        self._standing: Counter[str] = Counter()

        visits = [
            (turn, *seats)
            for turn in turns
            for seats in zip(_seats(turn.arrivals), _seats(turn.departures), strict=True)
        ]
        for turn, arrival, departure in visits:
            if departure.run.time < arrival.run.time:
                self._depart(turn, departure, self._start(turn))
        for turn, arrival, departure in sorted(visits, key=lambda visit: visit[1].run.time):
            self._visit(turn, arrival, departure)
        self.arrivals = {name: self.arrivals[name] for name in self._arrival_ids.values()}
        self.departures = {name: self.departures[name] for name in self._departure_ids.values()}

    def busiest_day_of_maintenance(self) -> int:
        return max(self._maintenances.values(), default=0)

    def _start(self, turn: Turnround) -> _Unit:
        """An initial train: now and then on a siding, else in the emptiest yard that takes it."""
        category = self.random.choice(turn.family.categories)
        unit = _Unit(category, category.max_dbm, category.max_tbm)
        yards = {
            yard.id: (yard.capacity or 0) - self._standing[yard.id]
            for yard in self.station.of_kind(Kind.YARD)
            if category.id in yard.categories
        }
        places = [max(yards, key=lambda yard: yards[yard])] if max(yards.values()) > 0 else []
        sidings = [siding for siding in self.station.sidings if not self._standing[siding]]
        if sidings and (not places or self.random.random() < 0.1):
            places = sidings
        if places:
            place = self.random.choice(places)
            self._standing[place] += 1
            name = f"Train{self.recipe.departures + len(self.initial_trains) + 1}"
            self.initial_trains[name] = InitialTrain(name, category.id, place, unit.dbm, unit.tbm)
        return unit

    def _visit(self, turn: Turnround, arrival: _Seat, departure: _Seat) -> None:
        stay = departure.run.time - arrival.run.time
        trip = departure.run.trip if stay > 0 else RoundTrip(0, 0)
        away = self._returning(turn, arrival.run, trip, stay)
        unit = away.unit if away else self._stranger(turn, trip, stay)
        name, service = self._arrival_ids[arrival], turn.family.service
        self.arrivals[name] = Arrival(
            id=name,
            train=name.replace("Arr", "Train"),
            time=arrival.run.time,
            sequence=arrival.run.line.arrival_sequence,
            joint=self._joints.get(name),
            linked_departure=away.departure if away else None,
            category=unit.category.id,
            ideal_dwell=service.arrival_dwell,
            max_dwell=service.max_dwell,
            dbm=unit.dbm,
            tbm=unit.tbm,
            preferred_platforms=frozenset(turn.sector.platforms),
        )
        if stay < 0:
            return
        self._maintenances[arrival.run.time // DAY] += (unit.dbm < trip.km) + (unit.tbm < trip.seconds)
        dbm = unit.category.max_dbm if unit.dbm < trip.km else unit.dbm
        tbm = unit.category.max_tbm if unit.tbm < trip.seconds else unit.tbm
        self._depart(turn, departure, _Unit(unit.category, dbm, tbm))
        if self.random.random() < self.recipe.reuse_share:
            self.reuses.append(Reuse(name, self._departure_ids[departure]))

    def _returning(self, turn: Turnround, run: ConvoyCall, trip: RoundTrip, stay: int) -> _Away | None:
        """The unit whose trip ended last, if this arrival is to be linked and the unit can make its next trip."""
        if self.random.random() >= self.recipe.linked_share:
            return None
        away = self._away[run.line.arrival_sequence, turn.family.categories[0].group]
        away[:] = [one for one in away if one.back > run.time - DAY]
        fit = [one for one in away if one.back <= run.time and _can_run(one.unit, trip, stay)]
        if not fit:
            return None
        chosen = max(fit, key=lambda one: one.back)
        away.remove(chosen)
        return chosen

    def _stranger(self, turn: Turnround, trip: RoundTrip, stay: int) -> _Unit:
        """A unit whose past is unknown, anywhere in its maintenance cycles that lets it make its next trip."""
        category = self.random.choice(turn.family.categories)
        while True:
            dbm = self.random.randrange(10, category.max_dbm + 1, 10)
            tbm = self.random.randrange(HOUR, category.max_tbm + 1, 10 * MINUTE)
            if _can_run(_Unit(category, dbm, tbm), trip, stay):
                return _Unit(category, dbm, tbm)

    def _depart(self, turn: Turnround, seat: _Seat, unit: _Unit) -> None:
        run, name, service = seat.run, self._departure_ids[seat], turn.family.service
        categories = (unit.category,) if self.random.random() < ONE_CATEGORY_SHARE else turn.family.categories
        # The first trains of the day may wait at their platforms through the night.
        night = run.time % DAY + 3 * HOUR if turn.stay is StayKind.OVERNIGHT and run.time % DAY < 7 * HOUR else 0
        self.departures[name] = Departure(
            id=name,
            time=run.time,
            sequence=run.line.departure_sequence,
            joint=self._joints.get(name),
            ideal_dwell=service.departure_dwell,
            max_dwell=max(service.max_dwell, night),
            required_dbm=run.trip.km,
            required_tbm=run.trip.seconds,
            categories=frozenset(category.id for category in categories),
            preferred_platforms=frozenset(turn.sector.platforms),
        )
        worn = _Unit(unit.category, unit.dbm - run.trip.km, unit.tbm - run.trip.seconds)
        self._away[run.line.arrival_sequence, unit.category.group].append(
            _Away(run.time + run.trip.seconds, name, worn)
        )


def _can_run(unit: _Unit, trip: RoundTrip, stay: int) -> bool:
    """Whether the stay has time for the maintenance, if any, that the trip calls for."""
    category = unit.category
    work = category.maintenance_time_d * (unit.dbm < trip.km) + category.maintenance_time_t * (unit.tbm < trip.seconds)
    return not work or work + SHUNTING <= stay


def _seats(runs: tuple[ConvoyCall, ...]) -> Iterator[_Seat]:
    return (_Seat(run, position) for run in runs for position in range(run.units))


def _name(runs: list[ConvoyCall], prefix: str) -> tuple[dict[_Seat, str], dict[str, tuple[str, ...]]]:
    """Ids in time order, and the joints."""
    in_order = tuple(sorted(runs, key=lambda run: run.time))
    ids = {seat: f"{prefix}{number}" for number, seat in enumerate(_seats(in_order), 1)}
    convoys = [tuple(ids[seat] for seat in _seats((run,))) for run in in_order if run.units > 1]
    return ids, {f"Joint{prefix}{number}": members for number, members in enumerate(convoys, 1)}
