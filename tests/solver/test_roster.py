"""The matching on paper, and how the search takes its advice."""

from collections import Counter
from dataclasses import replace
from operator import attrgetter

import pytest

from gare.runtime.budget import Effort
from gare.runtime.deadline import Deadline
from gare.solver.roster.adviser import Adviser
from gare.solver.search.annealer import Annealer
from gare.solver.search.search import Search
from gare.solver.settings import GuideSettings, RosterSettings, RuinSettings, Settings, SweepSettings
from tests.solver.sites import HOUR, assert_checked, empty_schedule, random_instance, terminal

SEEDS = range(25)
ONLY_HEED = replace(
    Settings(),
    ruins=RuinSettings(opening=0, polish=0, swap=0, convoy=0, reuse=0, fleet=0, crowd=0, siding=0),
)


def annealed(seed):
    schedule = empty_schedule(random_instance(seed, calls=25), seed)
    annealer = Annealer(schedule, Settings())
    annealer.run(schedule.problem.timeline, 300)
    return annealer


def advise(annealer, total_steps=200):
    adviser = Adviser(annealer, RosterSettings())
    assert adviser.has_work(0.5, total_steps)
    while adviser.steps_left:
        list(adviser.work(0.5, 10))
    return adviser


def state_of(roster):
    fields = attrgetter("is_served", "seam", "stock", "dbm", "tbm", "services", "cost")
    return [(entry.partner and entry.partner.call, *fields(entry)) for entry in roster.entries]


@pytest.mark.parametrize("seed", SEEDS)
def test_after_many_changes_the_roster_is_what_its_pairs_make_it(seed):
    annealer = annealed(seed)
    shuffled, fresh = (Adviser(annealer, RosterSettings()) for _ in range(2))
    fresh.reader.read()
    shuffled.shuffler.run(shuffled.reader.read(), 2000, 300.0)
    for ours, theirs in zip(fresh.roster.entries, shuffled.roster.entries, strict=True):
        partner = theirs.partner and fresh.roster.entries[theirs.partner.call.index]
        if ours.call.sign > 0:
            fresh.roster.pair(ours, partner)
            fresh.roster.serve(ours, theirs.extra)
        elif partner is None:
            fresh.roster.pair(None, ours)
    fresh.roster.settle()
    assert state_of(fresh.roster) == state_of(shuffled.roster)

    used = Counter()
    for entry in shuffled.roster.entries:
        used[entry.day] += entry.services.bit_count()
    rules = annealer.schedule.rules
    assert shuffled.roster.slots == [rules.max_maintenances - used[day] for day in range(rules.days)]


@pytest.mark.parametrize("seed", SEEDS)
def test_advice_is_counted_and_leaves_the_plan_feasible(seed):
    annealer = annealed(seed)
    schedule, adviser = annealer.schedule, Adviser(annealer, RosterSettings())
    if adviser.has_work(0.5, 200):
        list(adviser.work(0.5, 1000))
    annealer.run(schedule.problem.timeline, 200)
    advised = {departure: (unit, services) for unit, departure, services in schedule.advice.pairs}
    served = [route for route in schedule.booked() if route.departure and route.departure.index in advised]
    ignored = sum(advised[route.departure.index] != (route.unit.index, route.services) for route in served)
    assert schedule.advice.ignored == ignored
    assert_checked(schedule)


def crossed_joints():
    """Two joints come in and two go out, and the plan splits both and joins them anew."""
    site = terminal(yard=6)
    for hour, joint in ((6, "ab"), (7, "cd")):
        for name in joint:
            site.arrive(name, hour * HOUR, joint=joint)
            site.depart(name.upper(), (hour + 4) * HOUR, joint=joint.upper())
    schedule = empty_schedule(site.instance())
    annealer = Annealer(schedule, replace(ONLY_HEED, guide=GuideSettings(advice_price=0.4)))
    index = {call.name[-1]: call.index for call in schedule.problem.calls}
    schedule.advice.replace([(index[unit], index[departure], 0) for unit, departure in ("aA", "bD", "cC", "dB")], [])
    annealer.guide.cool(0.7)
    for call in schedule.problem.departures:
        annealer.cover(call)
    return annealer


def test_joints_that_were_split_for_nothing_are_advised_to_stay_whole_and_do():
    annealer = crossed_joints()
    schedule = annealer.schedule
    annealer.run(schedule.problem.timeline, 300)
    assert assert_checked(schedule).costs["coupling"] > 0

    schedule.advice.replace([], [])
    advise(annealer)
    annealer.guide.cool(0.7)
    annealer.run(schedule.problem.timeline, 300)
    verdict = assert_checked(schedule)
    assert (verdict.departures, verdict.costs["coupling"], schedule.advice.ignored) == (4, 0, 0)


def test_a_plan_with_no_coupling_and_no_maintenance_gets_no_advice():
    site = terminal()
    site.arrive("a", 6 * HOUR)
    site.depart("A", 9 * HOUR)
    schedule = empty_schedule(site.instance())
    annealer = Annealer(schedule, Settings())
    annealer.cover(schedule.problem.departures[0])
    assert schedule.tally.departures == 1
    assert not Adviser(annealer, RosterSettings()).has_work(0.5, 200)


def test_the_other_workers_are_sent_the_advice():
    schedule = empty_schedule(random_instance(2, calls=45), 1)
    settings = replace(Settings(), sweep=SweepSettings(calls_a_worker=10))
    search = Search(schedule, settings, Deadline(600), Effort(3, 900))
    sent = [member.advice for _ in search.run() for member in search.team.members[:1]]
    assert sent[-1] is schedule.advice.pairs
    assert sent[-1]
