"""Several workers on one plan, and what is left of them when the system lets them down."""

import os
import signal
from dataclasses import replace

import pytest

from gare import read_instance, solve
from gare.runtime.budget import Effort
from gare.runtime.deadline import Deadline
from gare.solver.parallel.merger import Merger
from gare.solver.parallel.proposal import propose
from gare.solver.parallel.search import Search
from gare.solver.parallel.worker import Worker
from gare.solver.schedule.records import Recorder
from gare.solver.schedule.snapshot import Snapshot
from gare.solver.search.annealer import Annealer
from gare.solver.settings import Settings, SweepSettings
from tests.solver.sites import HOUR, assert_checked, empty_schedule, random_instance, terminal
from tests.support import INSTANCES

CRAMPED = replace(Settings(), sweep=SweepSettings(window=5))


def search_of(seed, workers=3, iterations=900, **options):
    schedule = empty_schedule(random_instance(seed, calls=45), seed, **options)
    return Search(schedule, CRAMPED, Deadline(600), Effort(workers, iterations))


@pytest.mark.parametrize("seed", range(8))
def test_the_plan_is_feasible_after_every_merge_and_the_best_is_kept(seed):
    search = search_of(seed, strict=seed % 2 == 1)
    costs = [assert_checked(search.schedule).objective for _ in search.run()]
    assert assert_checked(search.best.schedule()).objective <= min(costs)
    assert search.steps == 900
    assert 0 < search.team.merger.kept <= search.team.merger.offered


@pytest.mark.parametrize("seed", range(8))
def test_a_copy_that_is_sent_the_changes_stays_the_same_plan(seed):
    instance = random_instance(seed, calls=30)
    plan = empty_schedule(instance, seed)
    annealer, recorder = Annealer(plan, Settings()), Recorder(plan)
    copy = Snapshot.of(plan).schedule()
    copier = Recorder(copy)
    for _ in range(20):
        annealer.run(plan.problem.timeline, 30)
        assert copier.copy(recorder.changes()) == 0
        copy.touched.update(range(len(plan.problem.units)))
        assert copier.changes() == {}
        assert copy.cost() == plan.cost()


def worker_on(schedule):
    worker = Worker(Annealer(schedule, Settings()), Settings())
    worker.recorder.changes()
    return worker


@pytest.mark.parametrize("seed", range(2, 10))
def test_a_worker_that_books_the_others_changes_beside_its_own_changes_ends_with_the_merged_plan(seed):
    plan = empty_schedule(random_instance(seed, calls=30), seed)
    first, other = worker_on(plan), worker_on(Snapshot.of(plan).schedule())
    other.schedule.become_copy(1, seed + 100)
    clashes = 0
    for _ in range(60):
        for worker in (first, other):
            worker.annealer.run(plan.problem.timeline, 8)
        proposal, changes = propose(other.recorder, 0.0), first.recorder.changes()
        in_plan = other.anticipate(proposal, changes)
        assert_checked(other.schedule)
        clashes += any(other.recorder.records[unit] != record for unit, record in changes.items())
        first.merger.merge(proposal)
        other.catch_up(in_plan | first.recorder.changes())
        assert records_of(other.schedule) == records_of(plan)
    assert clashes


def records_of(schedule):
    """As its routes really are, whatever a recorder believes."""
    schedule.touched.update(range(len(schedule.problem.units)))
    return Snapshot.of(schedule).records


def three_trains_and_room_for_one():
    """The first two want the yard at the same time."""
    site = terminal(yard=1)
    for name, hour in (("first", 6), ("second", 7), ("apart", 18)):
        site.arrive(name, hour * HOUR)
        site.depart(name.upper(), (hour + 3) * HOUR)
    plan = empty_schedule(site.instance())
    return plan, Merger(Annealer(plan, Settings()), Recorder(plan))


def proposal_to_cover(plan, units):
    copy = Snapshot.of(plan).schedule()
    for unit in units:
        Annealer(copy, Settings()).cover(plan.problem.units[unit])
    return propose(Recorder(copy), 0.0)


def test_of_two_workers_that_take_the_last_place_one_keeps_it_and_the_other_its_other_work():
    plan, merger = three_trains_and_room_for_one()
    for proposal in [proposal_to_cover(plan, units) for units in ([0], [1, 2])]:
        merger.merge(proposal)
        merger.recorder.changes()
    assert [itinerary.unit.name for itinerary in plan.ledger.booked()] == ["train first", "train apart"]
    assert (merger.offered, merger.kept) == (3, 2)
    assert_checked(plan)


def test_a_worker_tries_again_what_was_refused_and_leaves_what_was_taken():
    plan, merger = three_trains_and_room_for_one()
    rival, own = (proposal_to_cover(plan, units) for units in ([0], [1, 2]))
    for proposal in (rival, own):
        merger.merge(proposal)
        merger.recorder.changes()
    first, apart = plan.ledger.booked()
    plan.remove(first)
    plan.commit()
    merger.retry(own)
    assert [itinerary.unit.name for itinerary in plan.ledger.booked()] == ["train second", "train apart"]
    assert plan.ledger.booked()[1] is apart
    assert_checked(plan)


def test_the_others_do_the_steps_of_a_worker_that_dies():
    search = search_of(1)
    for turn, _ in enumerate(search.run()):
        if turn == 2:
            os.kill(search.team.members[0].fork.pid, signal.SIGKILL)
    assert search.steps == 900
    assert_checked(search.best.schedule())


@pytest.mark.parametrize("granted", [0, 1])
def test_a_refused_fork_leaves_fewer_workers(monkeypatch, granted):
    forks = [os.fork] * granted

    def fork():
        if not forks:
            raise BlockingIOError(11, "Resource temporarily unavailable")
        return forks.pop()()

    monkeypatch.setattr(os, "fork", fork)
    result = solve(read_instance(INSTANCES / "day"), iterations=300, workers=3)
    assert (result.iterations, result.verdict.feasible) == (300, True)
    assert result.verdict.departures


def test_a_parent_that_ignores_sigchld_gets_the_same_plan():
    instance = read_instance(INSTANCES / "day")
    usual = solve(instance, iterations=300, workers=2).plan
    before = signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    try:
        assert solve(instance, iterations=300, workers=2).plan == usual
    finally:
        signal.signal(signal.SIGCHLD, before)


def test_more_workers_than_an_instance_can_use_change_nothing():
    instance = read_instance(INSTANCES / "tiny")
    assert solve(instance, iterations=300, workers=64).plan == solve(instance, iterations=300, workers=1).plan
