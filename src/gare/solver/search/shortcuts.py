"""Leaving out the shunts that a plan can simply do without. The search prices them, but may end with a few."""

from collections.abc import Iterator

from gare.solver.data.itinerary import Itinerary, Move, Stay
from gare.solver.data.network import Corridor
from gare.solver.schedule.schedule import Schedule

ROUNDING = 1e-6


def drop_needless_shunts(schedule: Schedule) -> None:
    """No other train moves for it. One that is dropped may let another be, so it goes on until none is."""
    while True:
        shunts = schedule.ledger.convoys.shunts
        for unit in schedule.problem.units:
            if (itinerary := schedule.ledger.itinerary_of(unit)) and len(itinerary.stays) > 1:
                any(_try(schedule, *shortcut) for shortcut in _shortcuts(itinerary))
        if schedule.ledger.convoys.shunts == shunts:
            return


def _shortcuts(itinerary: Itinerary) -> Iterator[tuple[Move, Move | None, Move | None]]:
    """The first and the last move of a stretch, and the one move that replaces it; the longest stretches first.

    With no such move the train stays where it is, and with no last one it stays there to the end.
    """
    stays, leaving = itinerary.stays, itinerary.condition.stock.atlas.leaving
    for at, stay in enumerate(stays[:-1]):
        assert stay.out_move is not None
        if itinerary.departure is None:
            yield stay.out_move, None, None
        for later in stays[: at + 1 : -1]:
            if later.stop is stay.stop:
                yield stay.out_move, later.in_move, None
            direct: list[Corridor] = [each for each in leaving[stay.stop.group] if each.target is later.stop.group]
            for corridor in direct:
                for time in (stay.exit, later.enter - corridor.duration):
                    yield stay.out_move, later.in_move, Move(corridor, time, stay.stop.bit, later.stop.bit)


def _try(schedule: Schedule, first: Move, last: Move | None, direct: Move | None) -> bool:
    """For all the trains of the first move."""
    olds = [old for stay in first.riders() if stay.unit and (old := schedule.ledger.itinerary_of(stay.unit))]
    news = [_cut(old, first, last, direct, schedule.parameters.horizon_end) for old in olds]
    if None in news or any(schedule.start.is_fixed(old.unit) for old in olds):
        return False
    cost, shunts = schedule.cost(), schedule.ledger.convoys.shunts
    for old in olds:
        schedule.remove(old)
    is_kept = all(new and schedule.admit(new) for new in news)
    is_kept = is_kept and schedule.cost() <= cost + ROUNDING and schedule.ledger.convoys.shunts < shunts
    if not is_kept:
        schedule.undo(0)
    schedule.commit()
    return is_kept


def _cut(old: Itinerary, first: Move, last: Move | None, direct: Move | None, end: int) -> Itinerary | None:
    """None if it does not take the whole stretch, or is maintained on the way."""
    stays = old.refitted(old.condition, old.services).stays
    start = [stay.out_move for stay in stays].index(first)
    stop = next((at for at, stay in enumerate(stays) if at > start and stay.in_move is last), None)
    if stop is None and (last is not None or old.departure is not None):
        return None
    here, rest = stays[start], [] if stop is None else stays[stop:]
    if direct is not None:
        _connect(here, direct, rest[0])
    elif rest:
        again = rest.pop(0)
        here.fix(-1, again.exit, again.out_side, again.out_rank, again.out_move)
    else:
        here.fix(-1, end, 0, here.in_rank, None)
    new = Itinerary(old.unit, old.condition, old.departure, [*stays[: start + 1], *rest])
    return new if new.services == old.services else None


def _connect(before: Stay, move: Move, after: Stay) -> None:
    corridor = move.corridor
    before.fix(-1, move.time, corridor.out_side, before.out_rank, move)
    after.fix(1, move.time + corridor.duration, corridor.in_side, before.out_rank * corridor.flip, move)
