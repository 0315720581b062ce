"""The checker gives a verdict on whatever it is handed."""

import random

import pytest

from gare import check
from gare.checker.stays import split_stays
from gare.model import Event, EventType, Plan
from tests.checker.station import Day


def busy_day():
    day = Day().start("old", "Shed").maintain("old", "1:00", "D").go("old", "5:00", "P1").depart("old", "5:15")
    day.arrive("a b", "8:00").go("a b", "8:05", "Spur").split("b", "a", "8:10").go("a", "8:30", "P2").go(
        "a", "8:35", "Yard"
    )
    day.arrive("c", "9:00", linked_departure="out-old").go("c", "9:05", "Yard").join("c", "a", "9:10")
    return day.go("c a", "10:00", "P1").depart("c a", "10:15")


def test_no_event_can_be_spared_or_repeated():
    day = busy_day()
    assert day.broken == set()
    for train, events in day.plan.schedules.items():
        for place, event in enumerate(events):
            for instead in ((), (event, event)):
                changed = {**day.plan.schedules, train: (*events[:place], *instead, *events[place + 1 :])}
                assert not check(day.instance, Plan(changed)).feasible, (train, event)


def test_no_event_can_be_moved_by_a_second():
    day = busy_day()
    for train, events in day.plan.schedules.items():
        for place, event in enumerate(events):
            for shift in (-1, 1):
                changed = (*events[:place], event._replace(time=event.time + shift), *events[place + 1 :])
                assert not check(day.instance, Plan({**day.plan.schedules, train: changed})).feasible, (train, event)


@pytest.mark.parametrize("seed", range(10))
def test_scrambled_plans_get_a_verdict(seed):
    rng, day = random.Random(seed), busy_day()
    instance, plan = day.instance, day.plan
    pool = [event for events in plan.schedules.values() for event in events]
    pool.append(Event(-(2**29), EventType.END_JUNCTION, "Moon", "C0", "a+a++ghost"))
    for _ in range(100):
        schedules = {train: list(events) for train, events in plan.schedules.items()}
        for _ in range(rng.randint(1, 6)):
            events = rng.choice(list(schedules.values()))
            place, field = rng.randrange(len(events) + 1), rng.choice(Event._fields)
            match rng.randrange(4):
                case 0:
                    del events[place : place + rng.choice([1, 2, 99])]
                case 1:
                    start = rng.randrange(len(pool))
                    events[place:place] = pool[start : start + rng.randint(1, 8)]
                case _:
                    value = getattr(rng.choice(pool), field)
                    events[place : place + 2] = [
                        event._replace(**{field: value}) for event in events[place : place + 2]
                    ]
        verdict = check(instance, Plan({train: tuple(events) for train, events in schedules.items()}))
        assert verdict.trains == sum(map(bool, schedules.values()))
        assert all(v.rule.startswith("4.") and v.message and v.trains for v in verdict.violations)


def test_a_pile_up_gives_violations_in_proportion():
    day = Day().change("Line", headway=60)
    for train in range(300):
        day.arrive(str(train), "8:00").depart(str(train), "8:15")
    assert day.broken == {"4.3.6", "4.3.8", "4.3.11"}
    assert len(day.verdict.violations) < 50 * 300


def test_stays_of_a_schedule():
    stays = list(split_stays(Day().arrive("a", "0:02").depart("a", "0:10").plan.schedules["a"]))
    assert [(stay.resource, stay.begin, stay.end, len(stay.events)) for stay in stays] == [
        ("Line", 60, 120, 0),
        ("P1", 120, 600, 2),
        ("Line", 600, 660, 0),
    ]
