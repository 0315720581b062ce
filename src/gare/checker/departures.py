"""Section 4.2: which train may cover a departure."""

from collections.abc import Iterator

from gare.checker.convoys import written
from gare.checker.replay import Replay
from gare.checker.verdict import Violation
from gare.checker.visits import Visit
from gare.io.times import format_duration
from gare.model import Departure, Event


def one_train(replay: Replay) -> Iterator[Violation]:
    """4.2.1: at most one train a departure."""
    for visit, departure, event in _departing(replay):
        if (first := replay.covering[departure.id][0]) is not visit:
            message = f"{departure.id} is covered by both {first.train} and {visit.train}"
            yield Violation.at(event, "4.2.1", [first.train, visit.train], message)


def assembled_only_if_joint(replay: Replay) -> Iterator[Violation]:
    """4.2.1: trains leave assembled only on a joint departure."""
    for visit, departure, event in _departing(replay):
        convoy = visit.departure_leg.convoy_out if visit.departure_leg else ()
        theirs = (replay.visits[train].departure for train in convoy if train in replay.visits)
        if len(convoy) > 1 and not all(other and other.joint and other.joint == departure.joint for other in theirs):
            message = f"{written(convoy)} leaves assembled on {departure.id}, but not all on one joint departure"
            yield Violation.at(event, "4.2.1", convoy, message)


def enough_distance(replay: Replay) -> Iterator[Violation]:
    """4.2.2: DBM is at least reqDBM."""
    for visit, departure, event in _departing(replay):
        if visit.unit.dbm < departure.required_dbm:
            left, needed = visit.unit.dbm, departure.required_dbm
            message = f"{visit.train} has {left} km left{_by_link(replay, visit)}; {departure.id} needs {needed}"
            yield Violation.at(event, "4.2.2", [visit.train], message)


def enough_time(replay: Replay) -> Iterator[Violation]:
    """4.2.3: TBM is at least reqTBM."""
    for visit, departure, event in _departing(replay):
        if visit.unit.tbm < departure.required_tbm:
            left, needed = format_duration(visit.unit.tbm), format_duration(departure.required_tbm)
            message = f"{visit.train} has {left} left{_by_link(replay, visit)}; {departure.id} needs {needed}"
            yield Violation.at(event, "4.2.3", [visit.train], message)


def compatible_category(replay: Replay) -> Iterator[Violation]:
    """4.2.4: the category is one that the departure takes."""
    for visit, departure, event in _departing(replay):
        if (category := visit.unit.category.id) not in departure.categories:
            allowed = ", ".join(sorted(departure.categories)) or "no category"
            message = (
                f"{visit.train} is of category {category}{_by_link(replay, visit)}; {departure.id} takes {allowed}"
            )
            yield Violation.at(event, "4.2.4", [visit.train], message)


def one_group(replay: Replay) -> Iterator[Violation]:
    """4.2.5: the trains of a joint departure, or of a junction, share a catGroup."""
    convoys = [("a junction", list(c.shares), c.begin) for c in replay.couplings if c.is_junction]
    for joint, members in replay.instance.joint_departures.items():
        visits = [visit for member in members for visit in replay.covering.get(member, ())]
        if visits and visits[0].departure_event:
            convoys.append((joint, [visit.train for visit in visits], visits[0].departure_event))
    for what, trains, event in convoys:
        groups = {train: replay.visits[train].unit.category.group for train in trains}
        if len(set(groups.values())) > 1:
            told = ", ".join(f"{train} is in {group}" for train, group in groups.items())
            yield Violation.at(event, "4.2.5", trains, f"the trains of {what} must share a catGroup, but {told}")


RULES = (one_train, assembled_only_if_joint, enough_distance, enough_time, compatible_category, one_group)


def _departing(replay: Replay) -> Iterator[tuple[Visit, Departure, Event]]:
    return ((v, v.departure, v.departure_event) for v in replay.visits.values() if v.departure and v.departure_event)


def _by_link(replay: Replay, visit: Visit) -> str:
    """Why a train's values are not those of its row in arrivals.csv."""
    linked = visit.arrival and visit.arrival.linked_departure
    if not linked or linked not in replay.covering:
        return ""
    return f" (it is the unit that left as {replay.covering[linked][0].train} on {linked})"
