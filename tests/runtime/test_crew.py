"""Workers that take tasks, and the clocks that make a search repeatable."""

import math
import os
import time

from gare.runtime.budget import Budget
from gare.runtime.crew import Crew
from gare.runtime.deadline import Deadline, Stage, WorkClock


def crew(work, workers, iterations=1, deadline=None):
    return Crew(work, workers, Budget(deadline or Deadline(math.inf), iterations))


def test_a_repeatable_search_hears_of_its_tasks_in_their_order():
    def work(task, _):
        time.sleep(0.05 * (task == 0))
        return os.getpid()

    with crew(work, 2) as workers:
        tasks, pids = zip(*workers.outcomes(range(6)), strict=True)
    assert tasks == tuple(range(6))
    assert len(set(pids) - {os.getpid()}) == 2


def test_the_task_of_a_worker_that_dies_is_done_by_another():
    parent = os.getpid()

    def work(task, _):
        if task == 2 and os.getpid() != parent:
            os._exit(1)
        return task * task

    with crew(work, 2) as workers:
        assert list(workers.outcomes(range(5))) == [(task, task * task) for task in range(5)]


def test_after_a_stop_the_workers_hand_in_what_they_have(monkeypatch):
    def work(task, deadline):
        while task == "endless" and not deadline.expired():
            time.sleep(0.001)
        return task

    monkeypatch.setattr("gare.runtime.crew._GRACE", 60)
    deadline, heard = Deadline(math.inf), []
    with crew(work, 2, None, deadline) as workers:
        for _, outcome in workers.outcomes(["endless", "quick"]):
            heard.append(outcome)
            deadline.stop()
    assert heard == ["quick", "endless"]


def test_a_budget_gives_no_more_steps_than_it_has():
    budget = Budget(Deadline(math.inf), 10)
    assert (budget.take(4), budget.used(), budget.is_spent()) == (4, 0.4, False)
    assert (budget.take(9), budget.used(), budget.is_spent()) == (6, 1, True)


def test_the_stages_of_a_work_clock_end_by_work_or_with_the_real_deadline():
    real = Deadline(math.inf)
    clock = WorkClock(real, 8)
    stage = Stage(clock, 0.25)
    stage.spend(2)
    assert (stage.expired(), clock.remaining()) == (True, 6)
    real.stop()
    assert clock.expired()
