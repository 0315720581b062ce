"""When a day's maintenance slots are used up."""

from dataclasses import replace

import pytest

from gare.solver.search.annealer import Annealer
from gare.solver.search.guide import Guide
from gare.solver.settings import GuideSettings, OperatingSettings, Settings
from tests.solver.sites import HOUR, empty_schedule, terminal


def one_slot_taken_by_the_early_train(settings, slots=1):
    """Both trains need the workshop. The late one wastes fewer km there, but finds no slot."""
    site = terminal(workshops="D", slots=slots)
    site.arrive("early", 2 * HOUR, dbm=250)
    site.depart("first", 5 * HOUR)
    site.arrive("late", 8 * HOUR, dbm=10)
    site.depart("second", 11 * HOUR, required_tbm=15 * HOUR)
    site.arrivals["late"] = replace(site.arrivals["late"], tbm=16 * HOUR)
    schedule = empty_schedule(site.instance())
    annealer = Annealer(schedule, settings)
    annealer.guide.cool(1.0)
    annealer.cover(schedule.problem.departures[0])
    assert schedule.objective.maintenance.amount == 250
    return schedule, annealer


@pytest.mark.parametrize(("slots", "rises"), [(1, True), (2, False)])
def test_the_price_of_a_slot_rises_only_while_none_is_left(slots, rises):
    _, annealer = one_slot_taken_by_the_early_train(Settings(), slots)
    prices = []
    for step in range(20):
        annealer.guide.cool(step / 100)
        prices.append(annealer.guide.slot_price)
    assert (prices[-1] > 2 * prices[0]) == rises
    assert prices == sorted(prices)


@pytest.mark.parametrize(("full_days", "rises"), [(4, False), (9, True)])
def test_on_a_long_horizon_it_rises_once_most_days_are_full(full_days, rises):
    schedule = empty_schedule(terminal(days=10).instance())
    schedule.ledger.slots[:full_days] = [0] * full_days
    guide = Guide(schedule, GuideSettings(), OperatingSettings())
    for step in range(20):
        guide.cool(step / 100)
    assert (guide.scarcity > 1) == rises
