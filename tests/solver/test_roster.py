"""The matching on paper, and how the search takes its advice."""

from collections import Counter, defaultdict
from contextlib import closing
from dataclasses import replace
from operator import attrgetter

import pytest

from gare.model import Category
from gare.runtime.budget import Effort
from gare.runtime.deadline import Deadline
from gare.runtime.forks import Fork
from gare.solver.roster.adviser import Adviser
from gare.solver.roster.desk import Desk
from gare.solver.search.annealer import Annealer
from gare.solver.search.search import Search
from gare.solver.search.team import Team
from gare.solver.search.worker import Order, Worker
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
    assert adviser.has_work(0.5, total_steps, Desk())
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
    for adviser in (shuffled, fresh):
        adviser.roster.dbm_price, adviser.roster.tbm_price = seed % 2 * 300, seed % 3 * 100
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
    if adviser.has_work(0.5, 200, Desk()):
        list(adviser.work(0.5, 1000))
    annealer.run(schedule.problem.timeline, 200)
    advised = {departure: (unit, services) for unit, departure, services in schedule.advice.pairs}
    served = [route for route in schedule.booked() if route.departure and route.departure.index in advised]
    ignored = sum(advised[route.departure.index] != (route.unit.index, route.services) for route in served)
    assert schedule.advice.ignored == ignored
    assert_checked(schedule)


def covered(site, pairs, **ruins):
    """An annealer whose plan pairs the calls with these last letters, and the calls' indices by that letter."""
    schedule = empty_schedule(site.instance())
    guide = GuideSettings(advice_price=0.4, drift=0)
    annealer = Annealer(schedule, replace(ONLY_HEED, guide=guide, ruins=replace(ONLY_HEED.ruins, **ruins)))
    index = {call.name[-1]: call.index for call in schedule.problem.calls}
    schedule.advice.replace([(index[unit], index[departure], 0) for unit, departure in pairs], [])
    annealer.guide.cool(0.7)
    for _, departure in pairs:
        annealer.cover(schedule.problem.calls[index[departure]])
    assert (schedule.tally.departures, schedule.advice.ignored) == (len(pairs), 0)
    return annealer, index


def crossed_joints():
    """Two joints come in and two go out, and the plan splits both and joins them anew."""
    site = terminal(yard=6)
    for hour, joint in ((6, "ab"), (7, "cd")):
        for name in joint:
            site.arrive(name, hour * HOUR, joint=joint)
            site.depart(name.upper(), (hour + 4) * HOUR, joint=joint.upper())
    return covered(site, ["aA", "bD", "cC", "dB"])[0]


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


def test_a_train_that_is_left_out_is_on_paper_until_advice_for_it_is_refused():
    site = terminal()
    site.arrive("a", 6 * HOUR)
    site.arrive("b", 7 * HOUR)
    site.depart("A", 9 * HOUR)
    annealer, index = covered(site, ["aA"])
    reader = Adviser(annealer, RosterSettings()).reader
    assert index["b"] in [entry.call.index for entry in reader.read()]
    annealer.schedule.advice.replace([(index["b"], index["A"], 0)], annealer.schedule.booked())
    assert index["b"] not in [entry.call.index for entry in reader.read()]


@pytest.mark.parametrize(("fine", "served"), [(100.0, True), (2000.0, False)])
def test_a_departure_is_given_up_on_paper_if_its_slot_is_worth_more(fine, served):
    site = terminal(workshops="D", slots=1)
    site.arrive("a", 6 * HOUR, dbm=10)
    site.depart("A", 9 * HOUR)
    annealer = Annealer(empty_schedule(site.instance()), Settings())
    annealer.cover(annealer.schedule.problem.departures[0])
    assert annealer.schedule.tally.maintenances == 1
    adviser = Adviser(annealer, RosterSettings())
    adviser.roster.fines[0] = fine
    entries = adviser.reader.read()
    adviser.shuffler.run(entries, 1000, 1.0)
    assert [entry.is_served for entry in entries] == [served, served]


@pytest.mark.parametrize("seed", range(5))
def test_where_slots_are_dear_the_unit_with_more_km_is_the_one_left_idle(seed):
    site = terminal(workshops="D", slots=1)
    site.arrive("a", 5 * HOUR, dbm=900)
    site.arrive("b", 6 * HOUR, dbm=400)
    site.arrive("c", 12 * HOUR, dbm=0)
    site.depart("A", 9 * HOUR)
    site.depart("C", 15 * HOUR, required_dbm=1000)
    annealer, index = covered(site, ["aA"])
    annealer.schedule.advice.replace([], [])
    annealer.cover(annealer.schedule.problem.calls[index["c"]])
    annealer.schedule.rng.seed(seed)
    adviser = Adviser(annealer, RosterSettings(hottest=0.05))
    adviser.roster.fines[0] = 800.0
    assert adviser.has_work(0.5, 20, Desk())
    list(adviser.work(0.5, 10))
    assert (index["b"], index["A"], 0) in annealer.schedule.advice.pairs


def test_advice_is_heeded_along_a_cycle_that_no_shorter_one_closes():
    site = terminal(yard=6, categories=[Category(name, 100, "G", 1000, 20 * HOUR, 1200, 600) for name in "abcd"])
    for hour, (name, other) in enumerate(("ab", "bc", "cd", "da")):
        site.arrive(name, (4 + hour) * HOUR, category=name)
        site.depart(name.upper(), (12 + hour) * HOUR, categories=frozenset({name, other}))
    annealer, index = covered(site, ["aA", "bB", "cC", "dD"], heed_lack=2)  # too dear to stop half-way
    schedule = annealer.schedule
    schedule.advice.replace([(index[u], index[d], 0) for u, d in ("bA", "cB", "dC", "aD")], schedule.booked())
    annealer.run(schedule.problem.timeline, 1)
    assert (assert_checked(schedule).departures, schedule.advice.ignored) == (4, 0)


def test_a_plan_with_no_coupling_and_no_maintenance_gets_no_advice():
    site = terminal()
    site.arrive("a", 6 * HOUR)
    site.depart("A", 9 * HOUR)
    schedule = empty_schedule(site.instance())
    annealer = Annealer(schedule, Settings())
    annealer.cover(schedule.problem.departures[0])
    assert schedule.tally.departures == 1
    assert not Adviser(annealer, RosterSettings()).has_work(0.5, 200, Desk())


def test_each_change_of_advice_goes_with_the_next_task_to_all_but_its_author(monkeypatch):
    schedule = empty_schedule(random_instance(2, calls=45), 1)
    sent, send = defaultdict(list), Fork.send

    def overhear(fork, message):
        if isinstance(message, Order):
            if message.advice is not None:
                sent[fork].append(message.advice)
            assert message.task.desk is not None or sent[fork][-1] == schedule.advice.pairs
        send(fork, message)

    monkeypatch.setattr(Fork, "send", overhear)
    settings = replace(Settings(), sweep=SweepSettings(calls_a_worker=10))
    for _ in Search(schedule, settings, Deadline(600), Effort(3, 900)).run():
        pass
    to_other, to_adviser = sent.values()
    assert to_other[-1] and to_adviser == [[]]


@pytest.mark.parametrize("seed", SEEDS)
def test_each_desk_changes_only_its_own_pairs_and_together_they_have_all(seed):
    annealer = annealed(seed)
    claims = Counter()
    for number in range(3):
        adviser = Adviser(annealer, RosterSettings())
        entries, present = adviser.by_fleet, adviser.reader.read()
        Desk(number, 3).claim(entries)
        claims.update(entry.call for entry in entries if not entry.is_elsewhere)
        others = {entry: (entry.partner, entry.extra) for entry in entries if entry.is_elsewhere}
        if own := [entry for entry in present if not entry.is_elsewhere]:
            adviser.shuffler.run(own, 2000, 300.0)
        assert others == {entry: (entry.partner, entry.extra) for entry in others}
    assert claims == Counter(annealer.schedule.problem.calls)


def test_a_desk_holds_a_whole_fleet_rather_than_a_part_of_the_day():
    site = terminal(categories=[Category(name, 100, "G", 1000, 20 * HOUR, 1200, 600) for name in "xy"])
    for hour, (name, category) in enumerate(zip("abcd", "xyxy", strict=True)):
        site.arrive(name, (2 + 4 * hour) * HOUR, category=category)
        site.depart(name.upper(), (4 + 4 * hour) * HOUR, categories=frozenset({category}))
    entries = Adviser(Annealer(empty_schedule(site.instance()), Settings()), RosterSettings()).by_fleet
    Desk(0, 2).claim(entries)
    assert {entry.call.name[-1] for entry in entries if not entry.is_elsewhere} == set("aAcC")


def test_one_desks_counsel_leaves_the_advice_of_the_others_but_for_the_departures_that_it_wants():
    schedule = crossed_joints().schedule
    a, b, c, _, first, second, third, _ = range(8)
    schedule.advice.replace([(a, first, 0), (b, second, 0), (c, third, 0)], schedule.booked())
    schedule.advice.renew(({c}, [(c, second, 0)]), schedule.booked())
    assert schedule.advice.pairs == [(a, first, 0), (c, second, 0)]
    assert schedule.advice.ignored == 1


def test_the_later_half_of_the_workers_share_the_rounds(monkeypatch):
    weighed, receive = defaultdict(set), Fork.receive

    def overhear(fork):
        report = receive(fork)
        if report.counsel is not None:
            weighed[fork] |= report.counsel[0]
        return report

    monkeypatch.setattr(Fork, "receive", overhear)
    site = terminal(workshops="D", slots=3)
    for number, name in enumerate("abcdef"):
        site.arrive(name, (1 + 3 * number) * HOUR, dbm=10)
        site.depart(name.upper(), (3 + 3 * number) * HOUR)
    schedule = empty_schedule(site.instance())
    search = Search(schedule, replace(Settings(), sweep=SweepSettings(calls_a_worker=2)), Deadline(600), Effort(5, 900))
    assert search.team.desk(0) == Desk(0, 1)
    desks = [[search.team.desk(number) for number in range(5)] for _ in search.run()]
    assert desks[-1] == [None, None, None, Desk(0, 2), Desk(1, 2)]
    one, other = weighed.values()
    assert sorted([*one, *other]) == [unit.index for unit in schedule.problem.units]
    assert search.steps == 900


@pytest.mark.parametrize(("most_desks", "desks"), [(1, 1), (2, 2), (4, 3)])
def test_half_the_workers_have_a_desk_up_to_a_limit(most_desks, desks):
    settings = replace(Settings(), roster=RosterSettings(most_desks=most_desks))
    team = Team(Worker(Annealer(empty_schedule(terminal().instance()), settings), settings))
    with closing(team):
        team.grow(6)
        found = [team.desk(number) for number in range(6)]
    assert found == [None] * (6 - desks) + [Desk(number, desks) for number in range(desks)]
