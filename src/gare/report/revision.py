"""What a report shows of changes to the instance, and of the plan that went before."""

from collections.abc import Sequence
from typing import NamedTuple

from gare.lists.platforms import ListedService
from gare.model import Instance, Plan
from gare.replanning.difference import ChangedTrain, Difference
from gare.replanning.hits import Hit


class RevisionView(NamedTuple):
    hits: Sequence[Hit] = ()  # each change, with the trains that it hits in the old plan, or else in this one
    difference: Difference | None = None  # from the old plan
    old_plan: Plan | None = None
    old_instance: Instance | None = None  # which still has the trains that were cancelled
    now: int | None = None  # before which nothing could change


class ChangedService(NamedTuple):
    """An arrival or a departure with another time, platform or unit."""

    service: ListedService
    before: ListedService | None  # None where that plan does not run it
    after: ListedService | None


def changed_services(old: Sequence[ListedService], new: Sequence[ListedService]) -> list[ChangedService]:
    """In the order of the new plan."""

    def facts(service: ListedService | None) -> object:
        return service and (service.time, service.platform, set(service.units))

    ran = {(each.name, each.arrives): each for each in old if each.units}
    both = (ChangedService(each, ran.get((each.name, each.arrives)), each if each.units else None) for each in new)
    return [each for each in both if facts(each.before) != facts(each.after)]


def only_shunted(revision: RevisionView, changed: Sequence[ChangedService]) -> list[ChangedTrain]:
    """The units that differ from the old plan in none of their arrivals and departures."""
    told = {unit for each in changed for service in filter(None, each[1:]) for unit in service.units}
    return [each for each in revision.difference.trains if each.train not in told] if revision.difference else []
