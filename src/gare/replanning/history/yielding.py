"""The day goes on whatever happened. If no plan follows from a history, a little less of it is taken for certain."""

from collections.abc import Iterable
from dataclasses import replace

from gare.model import Instance, Plan
from gare.replanning.history.diversion import diverted
from gare.replanning.history.history import History
from gare.replanning.trips import Trip, trips_of


class Yielding:
    """Each step returns another history to try, or None. `troubled` are the trains that could not go on."""

    def __init__(self, instance: Instance, original: Plan, history: History, troubled: Iterable[str]) -> None:
        assert instance.disruption is not None
        self.instance, self.disruption = instance, instance.disruption
        self.original, self.history = original, history
        self.begun = {train: self._begun(train) for train in history.plan.schedules}
        self.troubled = [train for train in dict.fromkeys(troubled) if self.begun.get(train)]

    def _begun(self, train: str) -> list[Trip]:
        now = self.history.now_of(train)
        return [trip for trip in trips_of(self.instance.site, self.history.plan.schedules[train]) if trip.set_off < now]

    def standing_longer(self) -> History | None:
        """A train that has been told early can be over its limit before it counts as caught. It waits until it does."""
        history = self.history
        caught = {train: self.disruption.caught_from(self.begun[train][-1].set_off) for train in self.troubled}
        later = {
            train: int(time)
            for train, time in caught.items()
            if max(history.now_of(train), history.standing.get(train, 0)) < time < self.instance.horizon_end
        }
        return replace(history, standing={**history.standing, **later}) if later else None

    def diverting(self) -> History | None:
        """A move under way ends elsewhere: a troubled train's own, or one that leads to where such a train stands."""
        history = self.history
        if undone := [train for train in history.diverted if train in self.troubled]:
            ends = {(train, history.plan.schedules[train][-1].resource) for train in undone}
            convoy = [train for train in history.diverted if any(self._shares_move(train, each) for each in undone)]
            plan = Plan({**history.plan.schedules, **{train: self.original.schedules[train] for train in convoy}})
            ends |= {(train, stop) for train in convoy for _, stop in ends}
            back = replace(
                history, plan=plan, diverted=history.diverted.difference(convoy), dead_ends=history.dead_ends | ends
            )
            return diverted(self.instance, back, undone[0]) or back
        for train in (*self._latecomers(), *self.troubled):
            if other := diverted(self.instance, history, train):
                return other
        return None

    def rewinding(self, spared: frozenset[str]) -> History | None:
        """A move of the past is taken not to have been made: first one that came after the news, if there is any."""
        latecomers = self._latecomers()
        moves = [*latecomers.items(), *((train, self.begun[train][-1]) for train in self.troubled)]
        moves = [(train, trip) for train, trip in moves if train not in spared]
        moves = [move for move in moves if move[0] in latecomers] or moves
        history = self.history
        for _, trip in [move for move in moves if move[1].set_off >= self.disruption.since] or moves:
            riders = (train for train, trips in self.begun.items() if any(_is_same(trip, each) for each in trips))
            history = history.rewound((train for train in riders if train not in spared), trip.set_off)
        return history if moves else None

    def _latecomers(self) -> dict[str, Trip]:
        """The trains that had set off for the stop of a troubled one after it, each with that trip."""
        stays = [stay for train in self.troubled if (stay := self.begun[train][-1].stay)]
        return {
            train: trip
            for train, trips in self.begun.items()
            for trip in reversed(trips)
            if trip.stay
            and any(trip.stay.resource == stay.resource and trip.stay.begin > stay.begin for stay in stays)
            and trip.stay.end > self.disruption.since
            and self.instance.site.resources[trip.stay.resource].kind.is_individual_track
        }

    def _shares_move(self, train: str, other: str) -> bool:
        return _is_same(self.begun[train][-1], self.begun[other][-1])


def _is_same(one: Trip, other: Trip) -> bool:
    """Whether they are one move of a convoy."""
    entries = ([leg.enter[:4] for leg in (*trip.crossings, trip.stay) if leg] for trip in (one, other))
    return one.set_off == other.set_off and next(entries) == next(entries)
