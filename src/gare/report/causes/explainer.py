"""From a plan to the cause of each gap in it: first the proofs, then the router, then what stopped the router."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice

from gare.checker import Verdict, check
from gare.checker.replay import Replay, replay_plan
from gare.checker.services import ServiceAsRun
from gare.checker.visits import LocatedStay, RollingStock
from gare.io.times import format_time
from gare.model import DAY, Arrival, Departure, InitialTrain, Instance, Plan
from gare.report.causes.access import Access
from gare.report.causes.deviations import deviating, deviation
from gare.report.causes.findings import (
    KINDS,
    Cause,
    Deviation,
    Diagnosis,
    Explanation,
    Finding,
    Subject,
    counted,
    either,
    listed,
    time_of,
    train_of,
)
from gare.report.causes.fleet import Fleet, allowance
from gare.report.causes.trials import TrialOutcome, Trials
from gare.runtime.deadline import Deadline

Origin = Arrival | InitialTrain
PARTNERS = 8  # tried for one departure or train, the nearest in time
ROUTED = (Cause.NONE, Cause.COST, Cause.LINK)  # the causes that come with an itinerary
PRUNINGS = 4  # rounds of taking offenders out of an infeasible plan
SETUP_SECONDS_A_TRAIN = 0.0005  # to book a plan, which cannot be interrupted


def explain(instance: Instance, plan: Plan, ids: Collection[str] | None = None) -> Diagnosis:
    """Why each uncovered departure, cancelled arrival and unused initial train is so; or only those with these ids."""
    from gare.io.validation import ensure_valid, ensure_valid_plan  # which the commands have no need to load

    ensure_valid(instance)
    ensure_valid_plan(plan)
    return diagnose(replay_plan(instance, plan), check(instance, plan), Deadline(math.inf), ids)


def diagnose(
    replay: Replay, verdict: Verdict, deadline: Deadline, ids: Collection[str] | None = None, now: int = 0
) -> Diagnosis:
    """`explain` for a front end. What the deadline leaves no time for is listed as not examined.

    Nothing is suggested that would change the plan before `now`.
    """
    explainer = _Explainer(replay, verdict, deadline, now)
    gaps = sorted([*explainer.left_out, *explainer.uncovered], key=time_of)
    explanations = tuple(explainer.explain(gap) for gap in gaps if ids is None or gap.id in ids)
    asked = (each for each in deviating(replay) if ids is None or any(call.id in ids for call in each.calls))
    deviations = tuple(map(explainer.deviation, asked))
    return Diagnosis(explanations, tuple(explainer.caveats), deviations)


class _Explainer:
    def __init__(self, replay: Replay, verdict: Verdict, deadline: Deadline, now: int) -> None:
        self.now = now
        self.instance = instance = replay.instance
        self.given = replay
        self.verdict = verdict
        self.strict = not any(verdict.doubts.values())  # a strict plan is offered only routes that keep it so
        self.deadline = deadline
        self.caveats: list[str] = []
        origins: list[Origin] = [*instance.initial_trains.values(), *instance.arrivals.values()]
        self.origins = sorted(origins, key=time_of)
        self.left_out = [origin for origin in self.origins if train_of(origin) not in replay.visits]
        self.uncovered = sorted((d for d in instance.departures.values() if d.id not in replay.covering), key=time_of)
        self.bare_site = Access(instance)
        self.pins = self.bare_site.pins
        self.fleet = Fleet(instance, self.pins)
        self.reuses = set(instance.reuses)
        self._obstacles: dict[Subject, Finding | None] = {}

    def explain(self, subject: Subject) -> Explanation:
        try:
            finding, is_proved = self._examine(subject)
            if not isinstance(subject, InitialTrain) and finding.cause not in ROUTED:
                finding = self._with_pins(subject, finding, is_proved)
        except TimeoutError:
            finding, is_proved = (
                Finding(Cause.UNKNOWN, "The time limit came first; gare explain will examine it."),
                False,
            )
        return Explanation(subject.id, KINDS[type(subject)], time_of(subject), *finding, any_plan=is_proved)

    def _examine(self, subject: Subject) -> tuple[Finding, bool]:
        """And whether the finding is proved of any plan."""
        self._need(0)
        if proof := self._proof(subject):
            return proof, not self._may_be_caught(subject, proof)
        if time_of(subject) + self.instance.parameters.max_hold < self.now:
            return self._in_the_past(subject), False
        return self._departure(subject) if isinstance(subject, Departure) else self._train(subject), False

    def _may_be_caught(self, subject: Subject, proof: Finding) -> bool:
        """Whether the rules would excuse a train that had set off before the closure which is in its way (D2, D3)."""
        disruption = self.instance.disruption
        if disruption is None or isinstance(subject, InitialTrain) or proof.cause not in (Cause.CLOSED, Cause.PLATFORM):
            return False
        is_standing = proof.cause is Cause.PLATFORM and isinstance(subject, Departure)
        sequence = next(self.bare_site.throats.timings(subject, subject.time))
        first, last = min(each.time for each in sequence), max(each.time + each.duration for each in sequence)
        return any((is_standing or first < strike) and strike <= last for strike in disruption.strikes)

    def _in_the_past(self, subject: Subject) -> Finding:
        obstacle = None if isinstance(subject, InitialTrain) else self._obstacle(subject)
        return obstacle or Finding(Cause.PAST, f"It had not run by {format_time(self.now)}, and now it is too late.")

    def deviation(self, service: ServiceAsRun) -> Deviation:
        is_examined = self.verdict.feasible and not self.deadline.expired()
        return deviation(service, self.given, self.site if is_examined else None)

    def _with_pins(self, call: Arrival | Departure, finding: Finding, is_proved: bool) -> Finding:
        """They are the cause if the call could be run without them, or if only they make the proof."""
        if not (pinned := self.pins.told(call)):
            return finding
        free, is_still_proved = self.unpinned._examine(call)
        if free.cause in ROUTED:
            return finding._replace(cause=Cause.PIN, detail=f"{pinned} {finding.detail} Unpinned, {free.detail}")
        cause = Cause.PIN if is_proved and not is_still_proved else finding.cause
        return finding._replace(cause=cause, detail=f"{pinned} {finding.detail}")

    @cached_property
    def unpinned(self) -> "_Explainer":
        """As if the calls that the plan leaves out, and the other halves of their turnarounds, had no pins."""
        self._need(1)
        calls = {gap.id for gap in (*self.left_out, *self.uncovered)}
        calls |= {other for call, other in self.pins.partners.items() if call in calls}
        return _Explainer(replay_plan(self.pins.lifted(calls), self.given.plan), self.verdict, self.deadline, self.now)

    def _need(self, passes: int) -> None:
        """Give up unless there is time for this many passes over the plan."""
        if self.deadline.remaining() <= passes * SETUP_SECONDS_A_TRAIN * len(self.origins):
            raise TimeoutError

    @cached_property
    def replay(self) -> Replay:
        """The plan, or of an infeasible one the part that is feasible: only that can be booked."""
        if self.verdict.feasible:
            return self.given
        self._need(PRUNINGS)
        part = _feasible_part(self.instance, self.given.plan, self.verdict)
        gone = counted(len(self.given.plan.schedules) - len(part.schedules), "train")
        self.caveats.append(f"The plan is infeasible: causes were sought without the {gone} at fault.")
        return replay_plan(self.instance, part)

    @cached_property
    def site(self) -> Access:
        return Access(self.instance, self.replay)

    @cached_property
    def trials(self) -> Trials:
        self._need(1)
        trials = Trials(self.instance, self.replay.plan, self.strict, self.now)
        if trials.lost:
            self.caveats.append(
                f"The router could not book {counted(trials.lost, 'train')} of the plan, and ignores them."
            )
        return trials

    @cached_property
    def lenient_trials(self) -> Trials:
        """As if the uncovered departures needed no km and no time: what succeeds only here fails for maintenance."""
        self._need(1)
        waived = {each.id: replace(each, required_dbm=0, required_tbm=0) for each in self.uncovered}
        lenient = replace(self.instance, departures={**self.instance.departures, **waived})
        return Trials(lenient, self.replay.plan, self.strict, self.now)

    @cached_property
    def idle(self) -> list[tuple[Origin, RollingStock]]:
        """The trains with no departure, the latest first. Those at fault in an infeasible plan are not offered."""
        visits = ((origin, self.given.visits.get(train_of(origin))) for origin in reversed(self.origins))
        return [
            (origin, self._unit(origin))
            for origin, visit in visits
            if not visit or (not visit.departure and visit.train in self.replay.visits)
        ]

    def _proof(self, subject: Subject) -> Finding | None:
        if isinstance(subject, Departure):
            return self.fleet.obstacle(subject) or self.bare_site.obstacle(subject, subject.categories)
        if isinstance(subject, Arrival):
            return self.bare_site.obstacle(subject, {unit.category.id for unit in self.fleet.units(subject)})
        return None

    def _departure(self, departure: Departure) -> Finding:
        idle = [(origin, unit) for origin, unit in self.idle if self._suits(origin, unit, departure)]
        idle.sort(key=lambda each: (each[0].id, departure.id) not in self.reuses)
        able = list(
            islice((each for each in idle if self._can_come(each[0]) and _is_fit(each[1], departure)), PARTNERS)
        )
        worn = ((origin, unit) for origin, unit in idle if not _is_fit(unit, departure) and self._can_come(origin))
        worn_out = list(islice(worn, PARTNERS))
        if found := self._best(self.trials, [(origin, departure) for origin, _ in able + worn_out]):
            return _routed(found, departure)
        if obstacle := self._obstacle(departure):
            return obstacle
        if not able and not worn_out and (partner := self.pins.partners.get(departure.id)):
            return Finding(Cause.TRAIN, f"The train of {partner} cannot come in, or is not fit for it in time.")
        if not able and not worn_out:
            return _no_train(departure, self._host(departure), [train_of(origin) for origin, _ in idle])
        for origin, unit in worn_out:
            if self._best(self.lenient_trials, [(origin, departure)]):
                return self._no_maintenance(origin, unit, departure)
        tried = tuple(train_of(origin) for origin, _ in able + worn_out)
        names = listed(tried, link="or")
        if host := self._host(departure):
            detail = f"It must leave coupled to {host.train}, and no route was found that joins {names} to it."
            return Finding(Cause.COUPLING, detail, (host.train, *tried))
        detail = f"No route was found on which {names} could wait and then reach a platform in time."
        return Finding(Cause.PARKING, detail, tried)

    def _train(self, origin: Origin) -> Finding:
        train, unit = train_of(origin), self._unit(origin)
        planned_first = sorted(self.uncovered, key=lambda each: (origin.id, each.id) not in self.reuses)
        suited = (each for each in planned_first if self._suits(origin, unit, each) and not self._obstacle(each))
        onward = list(islice(suited, PARTNERS))
        if found := self._best(self.trials, [(origin, departure) for departure in (*onward, None)]):
            return _routed(found, origin)
        if isinstance(origin, Arrival) and (obstacle := self._obstacle(origin)):
            return obstacle
        taking, roomy = self.trials.shelters(train, time_of(origin))
        leaving = f"No route was found to {listed([each.id for each in onward], link='or')}"
        if not taking and self.instance.is_operating:
            detail = "no platform was found free until the horizon's end, and it has nowhere else to stand."
            return Finding(Cause.PARKING, f"{leaving if onward else 'No open departure takes it'}, {detail}")
        staying = f"{roomy} of the {counted(taking, 'place')} where it may park {'has' if roomy == 1 else 'have'} room"
        detail = f"{leaving if onward else 'No open departure takes it'}, and {staying} until the horizon's end"
        if roomy and isinstance(origin, Arrival) and (host := self._host(origin)):
            detail += f"; but it comes in coupled to {host.train}, and no route was found that parts from it."
            return Finding(Cause.COUPLING, detail, (host.train,))
        return Finding(Cause.PARKING, detail + ("; but no way in was found." if roomy else "."))

    def _best(self, trials: Trials, pairs: Sequence[tuple[Origin, Departure | None]]) -> TrialOutcome | None:
        """The first route that lowers the cost, or else the best of them."""
        outcomes = []
        for origin, departure in pairs:
            self._need(0)
            if outcome := trials.attempt(train_of(origin), departure.id if departure else None):
                if not outcome.breaks and outcome.change < 0:
                    return outcome
                outcomes.append(outcome)
        return min(outcomes, default=None)

    def _unit(self, origin: Origin) -> RollingStock:
        """The train as it comes in."""
        link = origin.linked_departure if isinstance(origin, Arrival) else None
        if link is None or link not in self.replay.covering:
            return RollingStock(self.instance.categories[origin.category], origin.dbm, origin.tbm)
        (category, dbm, tbm), trip = self.replay.covering[link][0].unit, self.instance.departures[link]
        return RollingStock(category, dbm - trip.required_dbm, tbm - trip.required_tbm)

    def _suits(self, origin: Origin, unit: RollingStock, departure: Departure) -> bool:
        if unit.category.id not in departure.categories or not self.pins.allow(origin.id, departure.id):
            return False
        if time_of(origin) + self.instance.parameters.min_stay > self.pins.latest(departure):
            return False
        host = self._host(departure)
        return not host or self.replay.visits[host.train].unit.category.group == unit.category.group

    def _can_come(self, origin: Origin) -> bool:
        return not isinstance(origin, Arrival) or origin.train in self.replay.visits or not self._obstacle(origin)

    def _obstacle(self, call: Arrival | Departure) -> Finding | None:
        if call not in self._obstacles:
            categories = call.categories if isinstance(call, Departure) else [self._unit(call).category.id]
            host = self._host(call)
            self._obstacles[call] = self.site.obstacle(call, categories, host.resource.id if host else None)
        return self._obstacles[call]

    def _host(self, call: Arrival | Departure) -> LocatedStay | None:
        """The platform stay of a covered member of the call's joint."""
        return next(filter(None, self._platform_legs(call)), None) if call.joint else None

    def _platform_legs(self, call: Arrival | Departure) -> Iterator[LocatedStay | None]:
        if isinstance(call, Departure):
            for member in self.instance.joint_departures[call.joint or ""]:
                yield from (visit.departure_leg for visit in self.replay.covering.get(member, ()))
        else:
            for member in self.instance.joint_arrivals[call.joint or ""]:
                if visit := self.replay.visits.get(self.instance.arrivals[member].train):
                    yield visit.arrival_leg

    def _no_maintenance(self, origin: Origin, unit: RollingStock, departure: Departure) -> Finding:
        first, last = time_of(origin) // DAY, departure.time // DAY
        reason = self.fleet.unfit(unit, departure, self.pins.latest(departure) - time_of(origin))
        if not reason and not self.trials.slots(first, last):
            days = f"on day {last + 1}" if first == last else f"from day {first + 1} to day {last + 1}"
            reason = f"all the maintenances that maxMaint allows {days} are taken"
        needed = allowance(departure.required_dbm, departure.required_tbm)
        lack = f"{train_of(origin)} could be there, but has {allowance(unit.dbm, unit.tbm)} left of the {needed} needed"
        reason = reason or "no route through a free facility was found"
        return Finding(Cause.MAINTENANCE, f"{lack}, and {reason}.", (train_of(origin),))


def _feasible_part(instance: Instance, plan: Plan, verdict: Verdict) -> Plan:
    for _ in range(PRUNINGS):
        at_fault = {train for violation in verdict.violations for train in violation.trains}
        plan = Plan({train: events for train, events in plan.schedules.items() if train not in at_fault})
        if (verdict := check(instance, plan)).feasible:
            return plan
    return Plan({})


def _is_fit(unit: RollingStock, departure: Departure) -> bool:
    return unit.dbm >= departure.required_dbm and unit.tbm >= departure.required_tbm


def _no_train(departure: Departure, host: LocatedStay | None, shut_out: list[str]) -> Finding:
    detail = f"Every train of category {either(departure.categories)} that is in by then has another departure"
    if host:
        detail += f" or is not of {host.train}'s catGroup"
    rest = f"; {listed(shut_out)} cannot come in" if shut_out else ""
    return Finding(Cause.TRAIN, f"{detail}{rest}.", tuple(shut_out))


def _routed(found: TrialOutcome, subject: Subject) -> Finding:
    goal = (
        f"cover {'it' if isinstance(subject, Departure) else found.departure}" if found.departure else "stay to the end"
    )
    route = f"{found.train} can {goal}, by {' → '.join(found.stops)}"
    if found.breaks:
        cause, end = Cause.LINK, f"but it comes back by a link, and would then not do for {found.breaks}"
    elif found.change < 0:
        cause, end = Cause.NONE, f"which saves {-found.change:,.2f}"
    else:
        cause, end = Cause.COST, f"but the cheapest route found adds {found.change:,.2f}"
    return Finding(cause, f"{route}, {end}.", (found.train,))
