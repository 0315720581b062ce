"""Causes under holds, routes and pins. `tests/checker/station.py` draws the site."""

from dataclasses import replace

import pytest

from gare.io.times import parse_duration as at
from gare.model import Fixed, ImposedMove, ImposedStay, Pin, Reuse, ThroatRoute
from gare.report import Cause, explain
from tests.checker.station import gate
from tests.report.test_causes import cancelled, station, wanted


def why(day, name, *pins, routes=()):
    instance = day.instance
    instance = replace(instance, pins=pins, site=replace(instance.site, routes={each.id: each for each in routes}))
    (found,) = explain(instance, day.plan, [name]).explanations
    return found


def blocked(hold):
    """No train can arrive from 08:00 to just before 08:02."""
    day = cancelled(station(max_hold=hold), "a", "08:00")
    day.imposed_moves += [ImposedMove(gate("Line", f"A{n}"), gate("Line", f"B{n}"), at("07:59")) for n in (1, 2)]
    return day


@pytest.mark.parametrize(("hold", "cause"), [(119, Cause.SEQUENCE), (120, Cause.NONE)])
def test_a_proof_allows_for_every_hold(hold, cause):
    found = why(blocked(hold), "in-a")
    assert (found.cause, found.any_plan, "No hold of up to" in found.detail) == (cause, hold < 120, hold < 120)


def test_a_pinned_time_is_named_as_the_cause():
    found = why(blocked(300), "in-a", Pin("in-a", Fixed.TIME))
    assert (found.cause, found.any_plan) == (Cause.PIN, True)
    assert found.detail.startswith("It is pinned to d1 08:00:00.") and "Unpinned, a can stay" in found.detail


def test_so_is_a_pinned_platform_that_is_closed():
    day = cancelled(station(), "a", "08:00")
    day.imposed_stays.append(ImposedStay("P1", 0, at("12:00")))
    found = why(day, "in-a", Pin("in-a", Fixed.PLATFORM))
    assert (found.cause, found.any_plan, found.resources) == (Cause.PIN, True, ("P1",))


def test_and_a_pinned_turnaround_whose_arrival_comes_too_late():
    day = wanted(cancelled(station().start("spare", "Yard"), "a", "09:30"), "x", "09:00")
    day.reuses.append(Reuse("in-a", "out-x"))
    found = why(day, "out-x", Pin("in-a", Fixed.TURNAROUND))
    assert found.cause is Cause.PIN and "its turnaround with in-a" in found.detail and "spare can" in found.detail


def test_a_route_table_that_leads_to_no_open_platform():
    day = cancelled(station(), "a", "08:00")
    day.imposed_stays.append(ImposedStay("P1", 0, at("12:00")))
    found = why(day, "in-a", routes=[ThroatRoute("r", gate("Line", "A1"), gate("Line", "B1"), frozenset(), 60)])
    assert (found.cause, found.any_plan, found.resources) == (Cause.PLATFORM, True, ("P1",))


def test_platforms_that_hold_as_many_trains_as_they_may():
    day = station(max_dwell=86_400).change("P1", trains=1).change("P2", trains=1)
    found = why(cancelled(day.arrive("b", "06:00").arrive("c", "07:00", "P2"), "a", "08:00"), "in-a")
    assert (found.cause, found.any_plan, found.trains) == (Cause.PLATFORM, False, ("b", "c"))
