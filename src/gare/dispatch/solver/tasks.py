"""The pieces of work that the search hands out, and what comes back."""

from typing import NamedTuple

from gare.dispatch.solver.crossing import Candidate

Order = tuple[int, int]  # an operation, and one of another train that it goes before


class Fresh(NamedTuple):
    """Insert all the trains in a new order, and cool."""

    seed: int
    steps: int
    fallback: Candidate  # to cool if that order leads nowhere


class Splice(NamedTuple):
    """Go from one schedule to another at some time of the day, and cool the seam.

    On a long single track the order of the meets sets early in a cooling, and a longer one does no better. But a
    schedule is good in some hours and bad in others, and hours far apart hardly affect each other.
    """

    seed: int
    steps: int
    early: Candidate
    late: Candidate
    time: int


class Transplant(NamedTuple):
    """Give one schedule a few trains of another, one of which costs less there, and cool round them.

    This carries a knot of trains that one schedule has undone into the others.
    """

    seed: int
    steps: int
    start: Candidate
    donor: Candidate


class Reheat(NamedTuple):
    """Heat a delayed train and those that it meets, or make them give way to it. Cool, and keep what has gained.

    A knot of delays often comes undone only when several meets move together, which takes a temperature near the delay
    itself. At that temperature a whole day's schedule would lose in one place what it gains in another.

    Letting a train through may cost a great deal until the others have adapted. So that train may lose nothing for
    most of the cooling.
    """

    seed: int
    steps: int
    start: Candidate


class PolishTask(NamedTuple):
    """Warm all the delayed trains a little, cool them further than other tasks do, and keep what has gained."""

    seed: int
    steps: int
    start: Candidate


class Reversal(NamedTuple):
    """Let a train go before one that it waits for, where that upsets many others, and make a first round of repair.

    Such a change pays only after several later meets have moved too. A cooling would undo it at once, so the repair
    holds the new order. Nothing marks out the few waits that are worth it, so they are drawn at random.
    """

    seed: int
    steps: int
    start: Candidate


class RepairTask(NamedTuple):
    """Cool what a reversal of the start has upset, without going back on it."""

    seed: int
    steps: int
    start: Candidate
    upset: Candidate
    order: Order
    round: int


class Proof(NamedTuple):
    """Give CP-SAT the whole problem, if no more than so many pairs of operations may clash."""

    seed: int
    ceiling: int | None
    most_pairs: int
    seconds: float
    deterministic: bool  # whether those are seconds of CP-SAT's own count of its work


Task = Fresh | Splice | Transplant | Reheat | PolishTask | Reversal | RepairTask | Proof


class TaskOutcome(NamedTuple):
    """`complete`: nothing costs less than the candidate or, without one, no more than the ceiling."""

    candidate: Candidate | None = None
    bound: int = 0
    complete: bool = False
    order: Order | None = None  # the one that a reversal has made
