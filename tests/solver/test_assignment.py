"""The assignment model, and how the search takes its suggestions."""

from collections import Counter, defaultdict
from contextlib import closing
from dataclasses import replace
from operator import attrgetter

import pytest

from gare.model import Category
from gare.runtime.budget import Effort
from gare.runtime.deadline import Deadline
from gare.runtime.forks import Fork
from gare.solver.assignment.rounds import Rounds
from gare.solver.assignment.share import Share
from gare.solver.parallel.search import Search
from gare.solver.parallel.team import Team
from gare.solver.parallel.worker import Order, Worker
from gare.solver.search.annealer import Annealer
from gare.solver.settings import AssignmentSettings, GuideSettings, RuinSettings, Settings, SweepSettings
from tests.solver.sites import HOUR, assert_checked, empty_schedule, random_instance, terminal

SEEDS = range(25)
ONLY_FOLLOW = replace(
    Settings(),
    ruins=RuinSettings(opening=0, polish=0, swap=0, convoy=0, reuse=0, fleet=0, crowd=0, siding=0),
)


def annealed(seed):
    schedule = empty_schedule(random_instance(seed, calls=25), seed)
    annealer = Annealer(schedule, Settings())
    annealer.run(schedule.problem.timeline, 300)
    return annealer


def suggest(annealer, total_steps=200):
    rounds = Rounds(annealer, AssignmentSettings())
    assert rounds.has_work(0.5, total_steps, Share())
    while rounds.steps_left:
        list(rounds.work(0.5, 10))
    return rounds


def state_of(model):
    fields = attrgetter("is_served", "seam", "stock", "dbm", "tbm", "services", "cost")
    return [(entry.partner and entry.partner.call, *fields(entry)) for entry in model.entries]


@pytest.mark.parametrize("seed", SEEDS)
def test_after_many_changes_the_roster_is_what_its_pairs_make_it(seed):
    annealer = annealed(seed)
    shuffled, fresh = (Rounds(annealer, AssignmentSettings()) for _ in range(2))
    for rounds in (shuffled, fresh):
        rounds.model.dbm_price, rounds.model.tbm_price = seed % 2 * 300, seed % 3 * 100
    fresh.reader.read()
    shuffled.annealer.run(shuffled.reader.read(), 2000, 300.0)
    for ours, theirs in zip(fresh.model.entries, shuffled.model.entries, strict=True):
        partner = theirs.partner and fresh.model.entries[theirs.partner.call.index]
        if ours.call.sign > 0:
            fresh.model.pair(ours, partner)
            fresh.model.serve(ours, theirs.extra)
        elif partner is None:
            fresh.model.pair(None, ours)
    fresh.model.settle()
    assert state_of(fresh.model) == state_of(shuffled.model)

    used = Counter()
    for entry in shuffled.model.entries:
        used[entry.day] += entry.services.bit_count()
    parameters = annealer.schedule.parameters
    assert shuffled.model.slots == [parameters.max_maintenances - used[day] for day in range(parameters.days)]


@pytest.mark.parametrize("seed", SEEDS)
def test_advice_is_counted_and_leaves_the_plan_feasible(seed):
    annealer = annealed(seed)
    schedule, rounds = annealer.schedule, Rounds(annealer, AssignmentSettings())
    if rounds.has_work(0.5, 200, Share()):
        list(rounds.work(0.5, 1000))
    annealer.run(schedule.problem.timeline, 200)
    suggested = {departure: (unit, services) for unit, departure, services in schedule.suggestions.pairs}
    served = [
        itinerary
        for itinerary in schedule.ledger.booked()
        if itinerary.departure and itinerary.departure.index in suggested
    ]
    ignored = sum(
        suggested[itinerary.departure.index] != (itinerary.unit.index, itinerary.services) for itinerary in served
    )
    assert schedule.suggestions.ignored == ignored
    assert_checked(schedule)


def covered(site, pairs):
    """An annealer whose plan pairs the calls with these last letters, and the calls' indices by that letter."""
    schedule = empty_schedule(site.instance())
    guide = GuideSettings(suggestion_price=0.3, drift=0)
    annealer = Annealer(schedule, replace(ONLY_FOLLOW, guide=guide))
    index = {call.name[-1]: call.index for call in schedule.problem.calls}
    schedule.suggestions.replace([(index[unit], index[departure], 0) for unit, departure in pairs], [])
    annealer.guide.cool(0.7)
    for _, departure in pairs:
        annealer.cover(schedule.problem.calls[index[departure]])
    assert (schedule.ledger.departures, schedule.suggestions.ignored) == (len(pairs), 0)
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

    schedule.suggestions.replace([], [])
    suggest(annealer)
    annealer.guide.cool(0.7)
    annealer.run(schedule.problem.timeline, 300)
    verdict = assert_checked(schedule)
    assert (verdict.departures, verdict.costs["coupling"], schedule.suggestions.ignored) == (4, 0, 0)


def test_a_train_that_is_left_out_is_on_paper_until_advice_for_it_is_refused():
    site = terminal()
    site.arrive("a", 6 * HOUR)
    site.arrive("b", 7 * HOUR)
    site.depart("A", 9 * HOUR)
    annealer, index = covered(site, ["aA"])
    reader = Rounds(annealer, AssignmentSettings()).reader
    assert index["b"] in [entry.call.index for entry in reader.read()]
    annealer.schedule.suggestions.replace([(index["b"], index["A"], 0)], annealer.schedule.ledger.booked())
    assert index["b"] not in [entry.call.index for entry in reader.read()]


@pytest.mark.parametrize("seed", range(5))
def test_where_slots_are_dear_the_unit_with_more_km_is_the_one_left_idle(seed):
    site = terminal(workshops="D", slots=1)
    site.arrive("a", 5 * HOUR, dbm=900)
    site.arrive("b", 6 * HOUR, dbm=400)
    site.arrive("c", 12 * HOUR, dbm=0)
    site.depart("A", 9 * HOUR)
    site.depart("C", 15 * HOUR, required_dbm=1000)
    annealer, index = covered(site, ["aA"])
    annealer.schedule.suggestions.replace([], [])
    annealer.cover(annealer.schedule.problem.calls[index["c"]])
    annealer.schedule.rng.seed(seed)
    rounds = Rounds(annealer, AssignmentSettings(hottest=0.05))
    rounds.model.fines[0] = 800.0
    assert rounds.has_work(0.5, 20, Share())
    list(rounds.work(0.5, 10))
    assert (index["b"], index["A"], 0) in annealer.schedule.suggestions.pairs


def test_suggestions_are_followed_along_a_cycle_that_no_shorter_one_closes():
    site = terminal(yard=6, categories=[Category(name, 100, "G", 1000, 20 * HOUR, 1200, 600) for name in "abcd"])
    for hour, (name, other) in enumerate(("ab", "bc", "cd", "da")):
        site.arrive(name, (4 + hour) * HOUR, category=name)
        site.depart(name.upper(), (12 + hour) * HOUR, categories=frozenset({name, other}))
    annealer, index = covered(site, ["aA", "bB", "cC", "dD"])
    schedule = annealer.schedule
    schedule.suggestions.replace(
        [(index[u], index[d], 0) for u, d in ("bA", "cB", "dC", "aD")], schedule.ledger.booked()
    )
    annealer.run(schedule.problem.timeline, 20)
    assert (assert_checked(schedule).departures, schedule.suggestions.ignored) == (4, 0)


def test_a_plan_with_no_coupling_and_no_maintenance_gets_no_advice():
    site = terminal()
    site.arrive("a", 6 * HOUR)
    site.depart("A", 9 * HOUR)
    schedule = empty_schedule(site.instance())
    annealer = Annealer(schedule, Settings())
    annealer.cover(schedule.problem.departures[0])
    assert schedule.ledger.departures == 1
    assert not Rounds(annealer, AssignmentSettings()).has_work(0.5, 200, Share())


def test_each_change_of_advice_goes_with_the_next_task_to_all_but_its_author(monkeypatch):
    schedule = empty_schedule(random_instance(2, calls=45), 1)
    sent, send = defaultdict(list), Fork.send

    def overhear(fork, message):
        if isinstance(message, Order):
            if message.suggestions is not None:
                sent[fork].append(message.suggestions)
            assert message.task.share is not None or sent[fork][-1] == schedule.suggestions.pairs
        send(fork, message)

    monkeypatch.setattr(Fork, "send", overhear)
    settings = replace(Settings(), sweep=SweepSettings(window=5))
    for _ in Search(schedule, settings, Deadline(600), Effort(3, 900)).run():
        pass
    to_other, to_adviser = sent.values()
    assert to_other[-1] and to_adviser == [[]]


@pytest.mark.parametrize("seed", SEEDS)
def test_each_desk_changes_only_its_own_pairs_and_together_they_have_all(seed):
    annealer = annealed(seed)
    claims = Counter()
    for number in range(3):
        rounds = Rounds(annealer, AssignmentSettings())
        entries, present = rounds.by_fleet, rounds.reader.read()
        Share(number, 3).claim(entries)
        claims.update(entry.call for entry in entries if not entry.is_elsewhere)
        others = {entry: (entry.partner, entry.extra) for entry in entries if entry.is_elsewhere}
        if own := [entry for entry in present if not entry.is_elsewhere]:
            rounds.annealer.run(own, 2000, 300.0)
        assert others == {entry: (entry.partner, entry.extra) for entry in others}
    assert claims == Counter(annealer.schedule.problem.calls)


def test_a_desk_holds_a_whole_fleet_rather_than_a_part_of_the_day():
    site = terminal(categories=[Category(name, 100, "G", 1000, 20 * HOUR, 1200, 600) for name in "xy"])
    for hour, (name, category) in enumerate(zip("abcd", "xyxy", strict=True)):
        site.arrive(name, (2 + 4 * hour) * HOUR, category=category)
        site.depart(name.upper(), (4 + 4 * hour) * HOUR, categories=frozenset({category}))
    entries = Rounds(Annealer(empty_schedule(site.instance()), Settings()), AssignmentSettings()).by_fleet
    Share(0, 2).claim(entries)
    assert {entry.call.name[-1] for entry in entries if not entry.is_elsewhere} == set("aAcC")


def test_one_desks_counsel_leaves_the_advice_of_the_others_but_for_the_departures_that_it_wants():
    schedule = crossed_joints().schedule
    a, b, c, _, first, second, third, _ = range(8)
    schedule.suggestions.replace([(a, first, 0), (b, second, 0), (c, third, 0)], schedule.ledger.booked())
    schedule.suggestions.renew(({c}, [(c, second, 0)]), schedule.ledger.booked())
    assert schedule.suggestions.pairs == [(a, first, 0), (c, second, 0)]
    assert schedule.suggestions.ignored == 1


def test_the_later_half_of_the_workers_share_the_rounds(monkeypatch):
    weighed, receive = defaultdict(set), Fork.receive

    def overhear(fork):
        report = receive(fork)
        if report.result is not None:
            weighed[fork] |= report.result[0]
        return report

    monkeypatch.setattr(Fork, "receive", overhear)
    site = terminal(workshops="D", slots=3)
    for number, name in enumerate("abcdef"):
        site.arrive(name, (1 + 3 * number) * HOUR, dbm=10)
        site.depart(name.upper(), (3 + 3 * number) * HOUR)
    schedule = empty_schedule(site.instance())
    search = Search(schedule, replace(Settings(), sweep=SweepSettings(window=1)), Deadline(600), Effort(5, 900))
    assert search.team.share(0) == Share(0, 1)
    shares = [[search.team.share(number) for number in range(5)] for _ in search.run()]
    assert shares[-1] == [None, None, None, Share(0, 2), Share(1, 2)]
    one, other = weighed.values()
    assert sorted([*one, *other]) == [unit.index for unit in schedule.problem.units]
    assert search.steps == 900


@pytest.mark.parametrize(("most_shares", "shares"), [(1, 1), (2, 2), (4, 3)])
def test_half_the_workers_have_a_desk_up_to_a_limit(most_shares, shares):
    settings = replace(Settings(), assignment=AssignmentSettings(most_shares=most_shares))
    team = Team(Worker(Annealer(empty_schedule(terminal().instance()), settings), settings))
    with closing(team):
        team.grow(6)
        found = [team.share(number) for number in range(6)]
    assert found == [None] * (6 - shares) + [Share(number, shares) for number in range(shares)]
