"""The trains that a change has caught where they stand, and the closures that must spare them (D1 to D3)."""

from collections import defaultdict
from itertools import pairwise

from gare.checker.disruption import BEFORE_ALL
from gare.model import Disruption, ImposedStay
from gare.replanning.old_plan.old_itinerary import OldItinerary
from gare.solver.data.constants import FAR
from gare.solver.data.itinerary import Stay
from gare.solver.data.problem import Problem
from gare.solver.data.start import Bar


def note_catches(problem: Problem, trains: list[OldItinerary]) -> None:
    """The checker would let any train stay that set off before a change. The solver lets only those that must."""
    disruption = problem.instance.disruption
    if disruption is None:
        return
    begun: defaultdict[str, list[tuple[OldItinerary, Stay]]] = defaultdict(list)  # by stop
    for train in trains:
        train.unit.excused_until = train.now
        if train.current is not None and (caught_from := disruption.caught_from(_set_off(train.current))) < FAR:
            train.unit.caught_in, train.unit.caught_from = train.current.enter, int(caught_from)
        if train.itinerary is not None:
            for stay in train.itinerary.stays if train.is_fixed else train.itinerary.stays[: train.index + 1]:
                begun[stay.stop.name].append((train, stay))
    problem.imposed_stays = []
    for use in sorted(
        problem.instance.imposed_stays, key=lambda use: -use.begin
    ):  # so that a train's first bar is noted last
        spared = [(train, stay) for train, stay in begun[use.resource] if _is_spared(disruption, train, stay, use)]
        if not spared:
            problem.imposed_stays.append(use)
        elif problem.graph.stops[use.resource].group.wide:
            _share_yard(problem, use, spared)
        else:
            _bar(problem, use, spared, spared)


def _set_off(stay: Stay) -> int:
    return BEFORE_ALL if stay.in_move is None else stay.in_move.time


def _is_spared(disruption: Disruption, train: OldItinerary, stay: Stay, use: ImposedStay) -> bool:
    """Whether it is there during the use, or may have to stay until then, and the checker allows that."""
    is_there = train.ready < use.end if stay is train.current else False
    is_there |= stay.enter < use.end and use.begin < stay.exit
    return (
        is_there and _set_off(stay) < use.begin and disruption.caught_from(_set_off(stay)) <= max(use.begin, stay.exit)
    )


def _bar(
    problem: Problem,
    use: ImposedStay,
    spared: list[tuple[OldItinerary, Stay]],
    unwanted: list[tuple[OldItinerary, Stay]],
) -> None:
    problem.bars.append(Bar(use.resource, use.begin, min(use.end, FAR), max(stay.enter for _, stay in spared)))
    for train, stay in unwanted:
        if stay is train.current:
            train.barred_from, train.barred_until = use.begin, min(use.end, FAR)


def _share_yard(problem: Problem, use: ImposedStay, spared: list[tuple[OldItinerary, Stay]]) -> None:
    """The use takes the places that the trains in the yard leave it. While they are too many, no other may be there."""
    capacity = problem.graph.stops[use.resource].capacity
    changes = {time for _, stay in spared for time in (stay.enter, stay.exit) if use.begin < time < use.end}
    for begin, end in reversed(list(pairwise(sorted({use.begin, use.end, *changes})))):
        present = sorted(
            (each for each in spared if each[1].enter <= begin < each[1].exit), key=lambda each: each[1].exit
        )
        step = use._replace(begin=begin, end=end, trains=max(0, min(use.trains, capacity - len(present))))
        problem.imposed_stays.append(step)
        if excess := min(use.trains, capacity) - step.trains:
            _bar(problem, step, spared, present[-excess:])
