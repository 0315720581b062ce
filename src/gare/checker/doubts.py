"""The strict rules, S1 to S4: what we allow but the statement's tables do not cover, so another checker may refuse."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from gare.checker.convoys import Coupling, written
from gare.checker.replay import INDIVIDUAL_TRACKS, Replay
from gare.checker.verdict import Violation
from gare.io.times import format_duration
from gare.model import Kind


def one_convoy_at_the_end(replay: Replay) -> Iterator[Violation]:
    """S1: an individual track has at most one convoy in the horizon's last second."""
    end = replay.instance.horizon_end
    for track, legs in replay.used(*INDIVIDUAL_TRACKS):
        # One that leaves in that second counts: its exit time ties with that of a train that stays.
        last = [leg for leg in legs if leg.enter.time <= end <= leg.exit.time]
        convoys = {frozenset(leg.convoy_out): written(leg.convoy_out) for leg in last}
        if len(convoys) > 1:
            message = f"{track.id} holds {len(convoys)} convoys at the horizon's end ({', '.join(convoys.values())})"
            yield Violation.at(last[-1].exit._replace(time=end), "S1", (leg.train for leg in last), message)


def time_to_reverse(replay: Replay) -> Iterator[Violation]:
    """S2: if a train moves, a stay that it begins or ends by no gate lasts at least revTime."""
    least = replay.instance.parameters.reversal_time
    for visit in replay.visits.values():
        for which, leg in (("first", visit.start_leg), ("last", visit.end_leg)):
            if leg and leg.duration < least and visit.start_leg is not visit.end_leg:
                took, due = format_duration(leg.duration), format_duration(least)
                message = (
                    f"the {which} stay of {leg.train} lasts {took} and may count as a reversal "
                    f"on {leg.resource.id}; revTime is {due}"
                )
                yield Violation.at(leg.exit, "S2", [leg.train], message)


def no_junction_at_the_start(replay: Replay) -> Iterator[Violation]:
    """S3: an initial train is not joined in its yard before it has moved."""
    for junction in (coupling for coupling in replay.couplings if coupling.is_junction):
        for train, share in junction.shares.items():
            if share.leg is replay.visits[train].start_leg and share.leg.resource.kind is Kind.YARD:
                message = f"{written(junction.whole)} is joined in the yard where {train} starts, before it has moved"
                yield Violation.at(share.begin, "S3", junction.shares, message)
                break


def no_disjunction_at_the_end(replay: Replay) -> Iterator[Violation]:
    """S3: there is no disjunction in a stay that one of its trains keeps to the end."""
    for disjunction in (coupling for coupling in replay.couplings if not coupling.is_junction):
        for train, share in disjunction.shares.items():
            if share.leg is replay.visits[train].end_leg:
                message = f"{written(disjunction.whole)} is split in a stay that {train} keeps to the horizon's end"
                yield Violation.at(share.begin, "S3", disjunction.shares, message)
                break


def no_rejoining(replay: Replay) -> Iterator[Violation]:
    """S4: two trains that were split are not joined again until one of them has moved."""
    for junction in (coupling for coupling in replay.couplings if coupling.is_junction):
        if pair := next(_rejoined(replay, junction), None):
            message = f"{written(junction.whole)} joins {' and '.join(pair)}, which were split in this same stay"
            yield Violation.at(junction.begin, "S4", junction.shares, message)


RULES = (one_convoy_at_the_end, time_to_reverse, no_junction_at_the_start, no_disjunction_at_the_end, no_rejoining)


def trains_by_rule(violations: Sequence[Violation]) -> dict[str, int]:
    """How many different trains the violations of each strict rule name."""
    return {
        rule: len({train for violation in violations if violation.rule == rule for train in violation.trains})
        for rule in ("S1", "S2", "S3", "S4")
    }


def _rejoined(replay: Replay, junction: Coupling) -> Iterator[tuple[str, str]]:
    """Pairs, one train of each part, that were split from each other in the stay that both are still in."""
    parted = {train: _split_from(replay, junction, train) for train in junction.shares}
    for train, share in junction.shares.items():
        for other in parted[train]:
            if other not in share.part and train in parted.get(other, ()):
                yield train, other


def _split_from(replay: Replay, junction: Coupling, train: str) -> list[str]:
    """The trains that this one lost to a disjunction earlier in its stay. Not by time, as a coupling may take none."""
    own = junction.shares[train]
    earlier = takewhile(lambda share: share is not own, replay.shares[train])
    splits = (share for share in earlier if share.leg is own.leg and not share.is_junction)
    return [other for split in splits for other in split.whole if other not in split.part]
