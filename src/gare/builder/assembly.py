"""From a station and its traffic to an instance."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from gare.builder.consists import consists_of
from gare.builder.lines import EITHER
from gare.builder.passing import Passes
from gare.builder.portions import pairings
from gare.builder.routing import paths_of
from gare.builder.start import starting_units, units_where_needed
from gare.builder.station import NO_LIMIT, Standing, Station
from gare.builder.traffic import MAX_LABEL, TimetabledCall, Traffic, label
from gare.errors import InputError
from gare.io.faults import Faults, shown
from gare.io.instance_file.layout import MAX_DAYS, MAX_ROWS
from gare.model import DAY, About, Arrival, Category, Departure, Fixed, ImposedMove, InitialTrain, Instance, Pin, Reuse


class Assembly:
    def __init__(self, station: Station, traffic: Traffic) -> None:
        self.left_out = [call for call in traffic.moves if call.is_among(station.leave_out)]
        traffic = traffic.only(lambda call: not call.is_among(station.leave_out))
        if not traffic.moves:
            raise InputError("no train is left to plan: see leave_out in the station file")
        self.station, self.traffic = station, traffic
        self.calls = sorted(traffic.calls, key=lambda call: call.time)
        self.consists = consists_of(traffic, station.fleet)
        self.paths = paths_of(traffic, station, self.consists)
        self.all_turns = traffic.turns_by_call()
        self.turns = {call: own[0] for call, own in self.all_turns.items()}  # the shortest
        self.pairings = list(pairings(traffic, self.consists, self.paths))
        self.passes = Passes(station, traffic)
        self.least_stay = max(1, station.parameters.min_stay)
        self.start = self._start()
        # A train that stays to the end must have come in by then: in a strict plan, revTime before (S2).
        given = station.parameters
        margin = given.max_hold + self.least_stay if station.is_operating else given.reversal_time
        end = max(call.time + call.arrives * margin for call in traffic.moves)
        self.days = max(traffic.days, end // DAY + 1)
        self._check_size()
        self.names = dict(self._names())
        self.sequences: dict[str, tuple[str, ...]] = {}
        self.lines: dict[str, frozenset[str]] = {}  # by sequence
        self.line_sets: dict[str, int] = {}  # a number for each list of lines that is too long for a name

    def instance(self, name: str) -> Instance:
        station, days = self.station, self.days
        arrivals = {a.id: a for call in self.calls if call.arrives for a in self._arrivals(call)}
        departures = {d.id: d for call in self.calls if not call.arrives for d in self._departures(call)}
        joints = {call: joint for call in self.calls if (joint := self._joint(call))}
        closures = (stay for stay in (*station.closures, *self.passes.stays) if stay.begin < days * DAY)
        return Instance(
            name=name,
            parameters=replace(station.parameters, days=days, max_dwell=self._limit(station.parameters.max_dwell)),
            site=replace(station.site, sequences=self.sequences, lines=self.lines if station.is_operating else {}),
            categories={
                s.name: Category(
                    s.name, s.length, s.family or s.name, s.max_km, s.max_time, s.km_maintenance, s.time_maintenance
                )
                for s in station.fleet
            },
            arrivals=arrivals,
            departures=departures,
            initial_trains={train.id: train for train in self._initial_trains()},
            joint_arrivals={joint: self._ids(call) for call, joint in joints.items() if call.arrives},
            joint_departures={joint: self._ids(call) for call, joint in joints.items() if not call.arrives},
            reuses=tuple(
                Reuse(self._ids(t.arrival)[one], self._ids(t.departure)[other]) for t, one, other in self.pairings
            ),
            imposed_stays=tuple(stay._replace(end=min(stay.end, days * DAY)) for stay in closures),
            imposed_moves=tuple(self._moves()),
            pins=tuple(self._pins()) if station.is_operating else (),
            about=About(station.name or self.traffic.station, self.traffic.first, station.layout),
        )

    def _start(self) -> tuple[Standing, ...]:
        if self.station.start is not None:
            return self.station.start
        if self.station.is_operating:
            return units_where_needed(self.station, self.traffic, self.consists, self.paths)
        return starting_units(self.station.site, self.traffic, self.consists)

    def _limit(self, seconds: int | None) -> int:
        """On a stay at a platform. None is as long as the horizon."""
        return self.days * DAY if seconds is None or seconds == NO_LIMIT else seconds

    def _check_size(self) -> None:
        units = Counter(call.arrives for call in self.calls for _ in range(self.consists[call].units))
        moves = sum(self.days if move.daily else 1 for move in self.station.moves) + len(self.passes.moves)
        for what, count, most in (
            ("days", self.days, MAX_DAYS),
            ("arriving units", units[True], MAX_ROWS["arrivals"]),
            ("departing units", units[False], MAX_ROWS["departures"]),
            ("moves of other operators", moves, MAX_ROWS["imposedConsumptions"] - len(self.station.closures)),
        ):
            if count > most:
                raise InputError(f"the traffic has {count:,} {what}, past the limit of {most:,}")

    def _names(self) -> Iterator[tuple[TimetabledCall, str]]:
        """The train's own name, with its day if there are several. In ids, + marks convoys, / units and # namesakes."""
        taken: Counter[tuple[bool, str]] = Counter()
        today = {call.train for call in self.calls if call.day == 0}
        for call in self.calls:
            name = label(call.train).replace("+", "&").replace("/", "-").replace("#", "no.")
            name += f" d{call.day + 1}" if self.traffic.days > 1 or (call.day < 0 and call.train in today) else ""
            taken[call.arrives, name] += 1
            yield call, name if taken[call.arrives, name] == 1 else f"{name} #{taken[call.arrives, name]}"

    def _ids(self, call: TimetabledCall, word: str = "") -> tuple[str, ...]:
        """One for each unit. The word in front also keeps a spreadsheet from taking a name for a formula."""
        name, units = f"{word or ('Arr' if call.arrives else 'Dep')} {self.names[call]}", self.consists[call].units
        return (name,) if units == 1 else tuple(f"{name}/{unit}" for unit in range(1, units + 1))

    def _joint(self, call: TimetabledCall) -> str | None:
        return f"Joint {'Arr' if call.arrives else 'Dep'} {self.names[call]}" if self.consists[call].units > 1 else None

    def _sequence(self, call: TimetabledCall) -> str:
        lines, way = self.paths[call][:2]
        names = EITHER.join(line.name for line in lines)
        if len(names) > MAX_LABEL:
            names = f"{lines[0].name} and others, set {self.line_sets.setdefault(names, len(self.line_sets) + 1)}"
        name = f"{'From' if call.arrives else 'To'} {names}" + (f" by {way.throats[-1]}" * (len(lines[0].ways) > 1))
        self.sequences[name] = way.throats if call.arrives else way.throats[::-1]
        self.lines[name] = frozenset(line.name for line in lines)
        return name

    def time(self, call: TimetabledCall) -> int:
        """Public timetables often give a stop one time, but a stay cannot be shorter than minResTime."""
        if call.arrives and call in self.turns:
            return max(0, min(call.time, self.turns[call].departure.time - self.least_stay))
        return call.time

    def _dwells(self, call: TimetabledCall) -> tuple[int, int]:
        """The ideal and the longest. A turn that may stay on its platform has the timetable's own as its ideal."""
        if self.station.is_operating:
            return self._operating_dwells(call)
        stock = self.consists[call].stock
        if turn := self.turns.get(call):
            stay = turn.departure.time - self.time(turn.arrival)
            own = self.consists[turn.arrival].stock
            if turn.through or stay <= own.usual_max_dwell:
                first = min(own.arrival_dwell, stay // 2)
                return first if call.arrives else stay - first, stay if turn.through else own.usual_max_dwell
        ideal = stock.arrival_dwell if call.arrives else min(stock.departure_dwell, call.time)
        return ideal, stock.usual_max_dwell

    def _operating_dwells(self, call: TimetabledCall) -> tuple[int, int]:
        """A longer stay is free, so a turn asks for its type's dwells, or for the timetable's if that is shorter."""
        turn = self.turns.get(call)
        stock = self.consists[turn.arrival if turn else call].stock
        longest = self._limit(stock.max_dwell)
        if turn is None:
            return stock.arrival_dwell if call.arrives else min(stock.departure_dwell, call.time), longest
        stay = turn.departure.time - self.time(turn.arrival)
        if turn.through:
            longest = max(longest, stay + self.station.parameters.max_hold)
        else:
            stay = min(stay, stock.arrival_dwell + stock.departure_dwell)
        first = min(stock.arrival_dwell, stay // 2)
        return first if call.arrives else stay - first, longest

    def _arrivals(self, call: TimetabledCall) -> Iterator[Arrival]:
        """A unit is taken to have set out fresh, and to be fit for the departure that it is meant for."""
        stock = self.consists[call].stock
        onward = [turn.departure for turn in self.all_turns.get(call, ())]
        km = max(0, stock.max_km - call.km, *(each.km for each in onward)) if call.km_left is None else call.km_left
        seconds = max(0, stock.max_time - call.seconds, *(each.seconds for each in onward))
        ideal, longest = self._dwells(call)
        for name, train in zip(self._ids(call), self._ids(call, "Train"), strict=True):
            yield Arrival(
                id=name,
                train=train,
                time=self.time(call),
                sequence=self._sequence(call),
                joint=self._joint(call),
                linked_departure=None,
                category=stock.name,
                ideal_dwell=ideal,
                max_dwell=longest,
                dbm=min(km, stock.max_km),
                tbm=min(seconds, stock.max_time),
                preferred_platforms=self._preferred(call),
            )

    def _departures(self, call: TimetabledCall) -> Iterator[Departure]:
        ideal, longest = self._dwells(call)
        for name in self._ids(call):
            yield Departure(
                id=name,
                time=call.time,
                sequence=self._sequence(call),
                joint=self._joint(call),
                ideal_dwell=ideal,
                max_dwell=longest,
                required_dbm=call.km,
                required_tbm=call.seconds,
                categories=frozenset(stock.name for stock in self.consists[call].types),
                preferred_platforms=self._preferred(call),
            )

    def _preferred(self, call: TimetabledCall) -> frozenset[str]:
        path = self.paths[call]
        return frozenset([path.platform]) if path.platform else path.way.platforms

    def _pins(self) -> Iterator[Pin]:
        """Those of the timetable. A through train is pinned to its own units, if they can run on as it."""
        faults = Faults()
        for call in self.calls:
            ids = self._ids(call)
            if Fixed.TIME in call.pins:
                yield from (Pin(name, Fixed.TIME) for name in ids)
            if Fixed.PLATFORM in call.pins and self.paths[call].platform:
                yield from (Pin(name, Fixed.PLATFORM) for name in ids)
            elif Fixed.PLATFORM in call.pins and call.platform:
                cause = f"{call} is pinned to the platform {shown(call.platform)}, which the station does not have"
                faults.add(call.source._replace(cause=cause, column="platform"))
        for (arrival, departure, is_through), unit, _ in self.pairings:
            if is_through and self.consists[arrival].stock in self.consists[departure].types:
                yield Pin(self._ids(arrival)[unit], Fixed.THROUGH)
            elif Fixed.TURNAROUND in arrival.pins | departure.pins:
                yield Pin(self._ids(arrival)[unit], Fixed.TURNAROUND)
        faults.raise_any()

    def _moves(self) -> Iterator[ImposedMove]:
        end = self.days * DAY
        for origin, destination, first, daily in self.station.moves:
            times = range(first % DAY, end, DAY) if daily else [first]
            yield from (ImposedMove(origin, destination, time) for time in times if time < end)
        yield from (move for move in self.passes.moves if move.time < end)

    def _initial_trains(self) -> Iterator[InitialTrain]:
        fleet = {stock.name: stock for stock in self.station.fleet}
        units = ((track, fleet[stock]) for track, stock, count in self.start for _ in range(count))
        for number, (track, stock) in enumerate(units, 1):
            yield InitialTrain(f"Unit {number}", stock.name, track, stock.max_km, stock.max_time)
