"""`admit` and the checker agree about itineraries that are spoilt at random."""

import random
from collections import Counter
from dataclasses import replace
from functools import partial

import pytest

from gare import check
from gare.model import DAY
from gare.solver.data.itinerary import Itinerary, Move, Stay
from gare.solver.rules.coupling import Couplings
from gare.solver.schedule.export import to_plan
from gare.solver.schedule.schedule import OPERATING_RULES, RULES
from gare.solver.schedule.snapshot import Snapshot
from gare.solver.search.annealer import Annealer
from gare.solver.settings import Settings
from tests.solver.operating_sites import random_operating
from tests.solver.sites import HOUR, assert_checked, empty_schedule, random_instance, terminal


class Sketch:
    """An itinerary that has just been removed, in parts that can be changed one by one."""

    def __init__(self, schedule, itinerary, rng):
        self.schedule, self.rng = schedule, rng
        self.unit, self.departure = itinerary.unit, itinerary.departure
        self.stops = [stay.stop for stay in itinerary.stays]
        self.services = [stay.service for stay in itinerary.stays]
        self.days = [stay.service_day for stay in itinerary.stays]
        self.ranks = [(stay.in_rank, stay.out_rank) for stay in itinerary.stays]
        self.moves = [itinerary.move(index) for index in range(len(itinerary.stays) + 1)]
        self.early_exits = [0] * len(self.stops)  # by which a stay ends before its move starts

    def itinerary(self):
        condition, stays = self.schedule.ledger.condition(self.unit), []
        for index, stop in enumerate(self.stops):
            stay, (entry, onward) = Stay(stop, self.unit, condition.stock), self.moves[index : index + 2]
            enters = (entry.time + entry.corridor.duration, entry.corridor.in_side) if entry else (0, 0)
            time, side = (
                (onward.time, onward.corridor.out_side) if onward else (self.schedule.parameters.horizon_end, 0)
            )
            stay.fix(1, *enters, self.ranks[index][0], entry)
            stay.fix(-1, time - self.early_exits[index], side, self.ranks[index][1], onward)
            stay.serve(self.services[index], self.days[index])
            stays.append(stay)
        return Itinerary(self.unit, condition, self.departure, stays)

    def renew_move(self, index, shift=0):
        """The train's own, by any gates that join its two stops."""
        if (old := self.moves[index]) is None:
            return
        ends = [self.stops[at] if 0 <= at < len(self.stops) else None for at in (index - 1, index)]
        choices = [self.schedule.problem.graph.connectors[at].links for at in old.corridor.connectors]
        for end, stop in zip((0, -1), ends, strict=True):
            choices[end] = [gates for gates in choices[end] if stop is None or gates[end].resource == stop.name]
        move = self.moves[index] = Move(old.corridor, old.time + shift, *(stop.bit if stop else 1 for stop in ends))
        routes, gates = [""] * old.corridor.crossings, [self.rng.choice(gates) for gates in choices]
        move.path = self.schedule.ledger.conflicts.path_by(old.corridor, gates, routes)

    def any_stay(self):
        return self.rng.randrange(len(self.stops))

    def retime(self):
        self.renew_move(self.rng.randrange(len(self.moves)), self.rng.choice([-1, 1]) * self.rng.choice([1, 61, 401]))

    def break_off(self):
        self.early_exits[self.any_stay()] = 1

    def change_stop(self):
        index = self.any_stay()
        if others := [stop for stop in self.stops[index].group.stops if stop is not self.stops[index]]:
            old, self.stops[index] = self.stops[index], self.rng.choice(others)
            turn = old.turned * self.stops[index].turned
            self.ranks[index] = tuple(rank * turn for rank in self.ranks[index])
            self.renew_move(index)
            self.renew_move(index + 1)

    def change_service(self):
        index = self.any_stay()
        self.services[index] = 0 if self.services[index] else self.stops[index].service or 1
        self.days[index] = min(self.itinerary().stays[index].enter, self.schedule.parameters.horizon_end) // DAY

    def change_departure(self):
        near = sorted(self.schedule.problem.departures, key=lambda other: abs(other.time - self.itinerary().end))
        if self.departure and not (other := self.rng.choice(near[:6])).mates and not self.moves[-1].is_booked:
            self.departure = other
            self.ranks[-1] = self.ranks[-1][0], 0
            self.renew_move(len(self.stops), other.time - self.moves[-1].time)

    def stay_on(self):
        if self.departure and not self.moves[-1].is_booked:
            self.departure = self.moves[-1] = None


SPOILS = [Sketch.retime] * 3 + [Sketch.change_stop] * 2
SPOILS += [Sketch.break_off, Sketch.change_service, Sketch.change_departure, Sketch.stay_on]


def spoilt(snapshot, seed):
    """A copy of the plan without one of its trains, and a spoilt itinerary for that train."""
    schedule, rng = snapshot.schedule(), random.Random(seed)
    victim = rng.choice(schedule.ledger.booked())
    schedule.remove(victim)
    sketch = Sketch(schedule, victim, rng)
    rng.choice(SPOILS)(sketch)
    return schedule, sketch.itinerary()


def first_to_refuse(schedule, itinerary):
    """And leaves the itinerary in the ledger, whatever the rules say."""
    ledger = schedule.ledger
    rules = schedule.rules
    before = next((rule for rule in rules[:-1] if not rule.allows(itinerary, ledger)), None)
    ledger.add_stays(itinerary)
    ledger.count(itinerary, 1)
    return before or next((rule for rule in rules if not rule.allows_booked(itinerary, ledger)), rules[-1])


def follow_links(schedule):
    while schedule.stale:
        unit = schedule.stale.pop()
        itinerary = schedule.ledger.itinerary_of(unit)
        if itinerary and not itinerary.condition.equals(schedule.ledger.condition(unit)):
            schedule.refit(itinerary, itinerary.services)


def planned(seed, make):
    """Stays and couplings take time here. The solver gives each a second even where the rules do not."""
    instance = make(seed)
    given = instance.parameters
    times = {name: getattr(given, name) or 30 for name in ("min_stay", "junction_time", "disjunction_time")}
    schedule = empty_schedule(replace(instance, parameters=replace(given, **times)), seed, strict=True)
    Annealer(schedule, Settings()).run(schedule.problem.timeline, 400)
    return Snapshot.of(schedule)


@pytest.mark.parametrize(
    "make", [random_instance, partial(random_operating, routes=False)], ids=["challenge", "operating"]
)
def test_admit_takes_a_spoilt_itinerary_just_if_the_checker_does(make):
    outcomes = Counter()
    for snapshot in filter(lambda snapshot: snapshot.trains, (planned(seed, make) for seed in range(40))):
        for seed in range(25):
            schedule, itinerary = spoilt(snapshot, seed)
            if schedule.admit(itinerary):
                follow_links(schedule)
                assert_checked(schedule)
                outcomes["admitted"] += 1
            else:
                rule = first_to_refuse(schedule, itinerary)
                # The solver keeps a convoy until all its disjunctions are done, which the rules do not ask.
                is_parting = any(stay.in_move and stay.in_move.disjunctions > 1 for stay in itinerary.stays)
                verdict = check(schedule.problem.instance, to_plan(schedule), strict=True)
                assert not verdict.feasible or (isinstance(rule, Couplings) and is_parting), rule
                outcomes[rule] += 1
    assert outcomes.keys() >= {"admitted", *(RULES if make is random_instance else OPERATING_RULES[2:])}


@pytest.mark.parametrize("move", [0, -1])
@pytest.mark.parametrize(("late", "is_taken"), [(0, True), (60, False), (-60, False)])
def test_a_train_comes_and_goes_on_time(move, late, is_taken):
    site = terminal()
    site.arrive("a", 6 * HOUR)
    site.depart("d", 6 * HOUR + 600)
    schedule = empty_schedule(site.instance())
    Annealer(schedule, Settings()).cover(schedule.problem.departures[0])
    [itinerary] = schedule.ledger.booked()
    schedule.remove(itinerary)
    sketch = Sketch(schedule, itinerary, random.Random(0))
    sketch.renew_move(move % len(sketch.moves), late)
    assert schedule.admit(sketch.itinerary()) == is_taken
