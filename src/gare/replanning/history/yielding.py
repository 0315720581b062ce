"""The day goes on whatever happened. If no plan follows from a history, a little less of it is taken for certain."""

from collections.abc import Iterable
from dataclasses import replace

from gare.model import Instance, Plan
from gare.replanning.history.diversion import diverted
from gare.replanning.history.history import History
from gare.replanning.hops import Hop, hops_of


class Yielding:
    """Each step returns another history to try, or None. `troubled` are the trains that could not go on."""

    def __init__(self, instance: Instance, original: Plan, history: History, troubled: Iterable[str]) -> None:
        assert instance.disruption is not None
        self.instance, self.disruption = instance, instance.disruption
        self.original, self.history = original, history
        self.begun = {train: self._begun(train) for train in history.plan.schedules}
        self.troubled = [train for train in dict.fromkeys(troubled) if self.begun.get(train)]

    def _begun(self, train: str) -> list[Hop]:
        now = self.history.now_of(train)
        return [hop for hop in hops_of(self.instance.site, self.history.plan.schedules[train]) if hop.set_off < now]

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
        moves = [(train, hop) for train, hop in moves if train not in spared]
        moves = [move for move in moves if move[0] in latecomers] or moves
        history = self.history
        for _, hop in [move for move in moves if move[1].set_off >= self.disruption.since] or moves:
            riders = (train for train, hops in self.begun.items() if any(_is_same(hop, each) for each in hops))
            history = history.rewound((train for train in riders if train not in spared), hop.set_off)
        return history if moves else None

    def _latecomers(self) -> dict[str, Hop]:
        """The trains that had set off for the stop of a troubled one after it, each with that hop."""
        stays = [stay for train in self.troubled if (stay := self.begun[train][-1].stay)]
        return {
            train: hop
            for train, hops in self.begun.items()
            for hop in reversed(hops)
            if hop.stay
            and any(hop.stay.resource == stay.resource and hop.stay.begin > stay.begin for stay in stays)
            and hop.stay.end > self.disruption.since
            and self.instance.site.resources[hop.stay.resource].kind.is_individual_track
        }

    def _shares_move(self, train: str, other: str) -> bool:
        return _is_same(self.begun[train][-1], self.begun[other][-1])


def _is_same(one: Hop, other: Hop) -> bool:
    """Whether they are one move of a convoy."""
    entries = ([stay.enter[:4] for stay in (*hop.crossings, hop.stay) if stay] for hop in (one, other))
    return one.set_off == other.set_off and next(entries) == next(entries)
