"""The operating rules, each kept and each broken. `station.py` draws the site."""

from dataclasses import replace
from fractions import Fraction

import pytest

from gare import check
from gare.checker.verdict import Summary
from gare.model import Fixed, ImposedMove, LineTrack, Pin, Reuse, Running, ThroatRoute
from tests.checker.station import Day, gate


def route(name, origin, destination, sections="", time=60):
    return ThroatRoute(name, gate("Line", origin), gate("Line", destination), frozenset(sections.split()), time)


IN_1, IN_2, OUT_1 = route("in 1", "A1", "B1", "x"), route("in 2", "A2", "B2", "y"), route("out 1", "B1", "A1", "x")


def verdict(day, *routes, pins=(), **site):
    instance = day.instance
    site = replace(instance.site, routes={each.id: each for each in routes}, **site)
    return check(replace(instance, site=site, pins=tuple(pins)), day.plan)


def broken(day, *routes, **more):
    return {violation.rule for violation in verdict(day, *routes, **more).violations}


def due(day, name, seconds):
    """Put a call's time in the timetable so much before that of the plan."""
    calls = day.arrivals if name in day.arrivals else day.departures
    calls[name] = replace(calls[name], time=calls[name].time - seconds)
    return day


def turn(**parameters):
    return Day(**parameters).arrive("a", "08:00").depart("a", "08:20")


def test_a_move_takes_a_listed_route_in_its_direction_and_its_time():
    assert broken(turn(), IN_1, OUT_1) == set()
    assert broken(turn(), IN_1) == {"O1"}
    assert broken(turn(), IN_1._replace(travel_time=90), OUT_1) == {"O1"}


def test_of_several_routes_the_plan_says_which():
    routes = IN_1, IN_1._replace(id="other", sections=frozenset("z")), OUT_1
    assert broken(turn(), *routes) == {"O1"}
    assert broken(turn().edit("a", "EnterResource", "Line", complement="other"), *routes) == set()
    assert broken(turn().edit("a", "EnterResource", "Line", complement="out 1"), *routes) == {"O1"}


@pytest.mark.parametrize(
    ("sections", "time", "rules"), [("y", "08:00:30", set()), ("x", "08:01:59", {"O1"}), ("x", "08:02", set())]
)
def test_routes_that_share_a_section_keep_the_headway(sections, time, rules):
    day = Day().change("Line", headway=120).arrive("a", "08:00").arrive("b", time, "P2")
    assert broken(day, IN_1, IN_2._replace(sections=frozenset(sections))) == rules


@pytest.mark.parametrize(("time", "rules"), [("08:23:59", {"O1"}), ("08:24", set())])
def test_routes_that_share_only_an_end_meet_too(time, rules):
    day = turn().change("Line", headway=120).arrive("b", time)
    assert broken(day, IN_1, OUT_1._replace(sections=frozenset())) == rules


def test_an_imposed_move_locks_the_routes_between_its_gates():
    day = Day().change("Line", headway=120).arrive("a", "08:00")
    day.imposed_moves.append(ImposedMove(IN_2.origin, IN_2.destination, 8 * 3600 - 30))
    assert broken(day, IN_1, IN_2) == set()
    assert broken(day, IN_1, IN_2._replace(sections=IN_1.sections)) == {"O1"}


@pytest.mark.parametrize(("way", "rules"), [(Running.BOTH, set()), (Running.IN, {"O2"}), (Running.OUT, {"O2"})])
def test_a_track_may_be_for_one_direction(way, rules):
    assert broken(turn(), line_tracks={gate("Line", "A1"): LineTrack("Up", "Main", way)}) == rules


@pytest.mark.parametrize(("line", "rules"), [("Main", set()), ("Branch", {"O2"})])
def test_a_service_keeps_to_its_line(line, rules):
    tracks = {
        gate("Line", f"A{n}"): LineTrack(name, name, Running.BOTH) for n, name in enumerate(("Main", "Branch"), 1)
    }
    assert broken(turn(), line_tracks=tracks, lines={"Out": frozenset([line])}) == rules


@pytest.mark.parametrize("call", ["in-a", "out-a"])
@pytest.mark.parametrize(("hold", "rules"), [(300, set()), (301, {"O3"}), (-1, {"O3"})])
def test_a_service_runs_up_to_its_hold_and_never_early(call, hold, rules):
    found = verdict(due(turn(max_hold=300, hold_cost=Fraction(2)), call, hold))
    assert {violation.rule for violation in found.violations} == rules
    assert rules or (found.costs["hold"], found.summary.held, found.summary.minutes_held) == (600, 1, 5)


@pytest.mark.parametrize(("platform", "rules"), [("P1", {"O3"}), ("P2", set())])
def test_arrivals_by_one_track_keep_their_order(platform, rules):
    day = Day(max_hold=600).arrive("a", "08:00").arrive("b", "08:05", platform)
    assert broken(due(day, "in-b", 400)) == rules


def test_dwell_follows_from_the_times_as_run():
    day = due(turn(max_hold=600), "in-a", 400)
    assert verdict(day).costs["dwell"] == turn().verdict.costs["dwell"] == 150


def test_only_a_stay_that_is_too_short_costs():
    assert turn(free_standing=True).verdict.costs["dwell"] == 0
    assert Day(free_standing=True).arrive("a", "08:00").depart("a", "08:10").verdict.costs["dwell"] == 150


def test_a_platform_counts_trains_and_not_units():
    assert Day().change("P1", trains=1).arrive("a b", "08:00").broken == set()
    assert Day().change("P1", trains=1).arrive("a", "08:00").arrive("b", "09:00").broken == {"O4"}
    assert Day().change("P1", trains=2).arrive("a", "08:00").arrive("b", "09:00").broken == set()


def test_a_turnaround_takes_its_minimum_unless_the_train_runs_through():
    assert (turn(min_turnaround=1200).broken, turn(min_turnaround=1201).broken) == (set(), {"O4"})
    day = turn(min_turnaround=1201)
    day.reuses.append(Reuse("in-a", "out-a"))
    assert broken(day, pins=[Pin("in-a", Fixed.THROUGH)]) == set()


def test_a_convoys_shunt_is_paid_once():
    day = Day(move_cost=Fraction(7)).arrive("a b", "08:00").go("a b", "08:10", "Yard").go("a b", "09:00", "P1")
    found = day.depart("a b", "09:30").verdict
    assert (found.feasible, found.costs["shunting"], found.summary.shunting_moves) == (True, 14, 2)


@pytest.mark.parametrize(("left_out", "cost", "summary"), [("", 0, (0, 0)), ("b", 250, (0, 1)), ("ab", 1000, (1, 0))])
def test_a_service_pays_once_and_less_for_running_short(left_out, cost, summary):
    day = Day(by_service=True, max_hold=60, hold_cost=Fraction(1)).arrive("a b", "08:00", "P2")
    for train in left_out:
        del day.events[train]
    found, runs = due(due(day, "in-a", 60), "in-b", 60).verdict, int(left_out != "ab")
    assert [found.costs[term] for term in ("uncovered", "platform", "hold")] == [cost, 30 * runs, 60 * runs]
    assert (found.feasible, found.summary) == (True, Summary(*summary, runs, runs, runs))


def test_a_pinned_service_keeps_its_platform_and_its_time():
    day = due(Day(max_hold=60).arrive("a", "08:00").arrive("b", "09:00", "P2"), "in-a", 60)
    assert broken(day, pins=[Pin("in-a", Fixed.PLATFORM), Pin("in-b", Fixed.TIME)]) == set()
    assert broken(day, pins=[Pin("in-a", Fixed.TIME)]) == broken(day, pins=[Pin("in-b", Fixed.PLATFORM)]) == {"O7"}


@pytest.mark.parametrize(("reuse", "rules"), [("in-a out-a", set()), ("in-b out-a", {"O7"}), ("in-a out-c", {"O7"})])
def test_a_pinned_turnaround_is_kept_or_not_run(reuse, rules):
    day = turn().arrive("b", "07:00", "P2").arrive("c", "09:00").depart("c", "09:30")
    del day.events["c"]
    day.reuses.append(Reuse(*reuse.split()))
    assert broken(day, pins=[Pin(day.reuses[0].arrival, Fixed.TURNAROUND)]) == rules


def test_strictness_is_for_the_challenge_alone():
    def day(**parameters):
        return Day(**parameters).arrive("a", "08:00").arrive("b", "09:00")

    assert [check(each.instance, each.plan, strict=True).feasible for each in (day(), day(max_hold=1))] == [False, True]
