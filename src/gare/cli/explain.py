"""`gare explain`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from gare.cli.changes import ChangesPath, Now, load_situation_and_plan
from gare.cli.common import AsJson, print_json, warn
from gare.cli.verdicts import InstancePath, Overrides, PlanPath
from gare.errors import InputError

if TYPE_CHECKING:
    from gare.checker.replay import Replay
    from gare.model import Instance
    from gare.report.causes.findings import Diagnosis


def explain(
    instance_path: InstancePath,
    plan_path: PlanPath,
    name: Annotated[
        str | None, typer.Argument(metavar="[ID]", help="A departure, an arrival, a joint or a train.")
    ] = None,
    each: Annotated[bool, typer.Option("--all", help="Give every cause before the counts.")] = False,
    overrides: Overrides = None,
    as_json: AsJson = False,
    changes: ChangesPath = None,
    now: Now = None,
) -> None:
    """Say why a departure is not covered or a train is left out. With no ID, count the causes.

    A cause holds "in any plan" where that is proved, and otherwise "in this plan". At a real station it also says what
    is in the way of a train that is held or is off its platform.

    Example: gare explain instances/tiny instances/tiny-plan.csv Dep1
    """
    from gare.checker import check
    from gare.checker.replay import replay_plan
    from gare.io.text import composed
    from gare.io.times import format_time
    from gare.replanning.arguments import checked_now
    from gare.report.causes.explainer import diagnose
    from gare.runtime.deadline import Deadline

    situation, plan = load_situation_and_plan(instance_path, overrides, changes, plan_path)
    instance = situation.instance
    ids = None if name is None else _resolve(instance, composed(name))
    past, replay = checked_now("--now", now, instance), replay_plan(instance, plan)
    diagnosis = diagnose(replay, check(instance, plan), Deadline(float("inf")), ids, past or 0)
    covered = _covered(replay, ids or ())
    if as_json:
        print_json(_json(diagnosis) | {"covered": covered})
        return
    for caveat in diagnosis.caveats:
        warn(caveat)
    for id_, train in covered.items():
        stops = (leg.resource for leg in replay.visits[train].legs)
        route = " → ".join(stop.id for stop in stops if stop.kind != "track group")
        print(f"{id_} is in the plan: {train} goes by {route}.")
    for deviation in diagnosis.deviations if ids or each else ():
        print(f"{deviation}\n  {deviation.detail}".rstrip())
    for one in diagnosis.explanations if ids or each else ():
        print(f"{one.id} ({one.kind}, {format_time(one.time)}): {one.cause}, {one.scope}.\n  {one.detail}")
    if not ids:
        _print_counts(diagnosis)
    if diagnosis.deviations and not (ids or each):
        print(f"Held or off their platform: {len(diagnosis.deviations):,}. --all says what is in their way.")


def _resolve(instance: Instance, name: str) -> list[str]:
    """The ids of the arrivals, departures and initial trains that a name stands for."""
    from gare.io.faults import shown, suggestion

    meanings: dict[str, list[str]] = {}
    for id_ in (*instance.departures, *instance.arrivals, *instance.initial_trains):
        meanings.setdefault(id_, []).append(id_)
    for arrival in instance.arrivals.values():
        meanings.setdefault(arrival.train, []).append(arrival.id)
    for joint, members in (*instance.joint_arrivals.items(), *instance.joint_departures.items()):
        meanings.setdefault(joint, []).extend(members)
    if name not in meanings:
        raise InputError(f"{shown(name)} is no departure, arrival, joint or train{suggestion(name, meanings)}")
    return meanings[name]


def _covered(replay: Replay, ids: Sequence[str]) -> dict[str, str]:
    """The train of each of these ids that the plan serves."""
    trains = {visit.origin.id: visit.train for visit in replay.visits.values()}
    trains |= {departure: visits[0].train for departure, visits in replay.covering.items()}
    return {id_: trains[id_] for id_ in ids if id_ in trains}


def _json(diagnosis: Diagnosis) -> dict[str, object]:
    from dataclasses import asdict

    from gare.io.times import format_time

    return {
        "causes": [count._asdict() for count in diagnosis.counts()],
        "bottlenecks": dict(diagnosis.bottlenecks()),
        "explanations": [asdict(each) | {"time": format_time(each.time)} for each in diagnosis.explanations],
        "deviations": [each._asdict() | {"time": format_time(each.time)} for each in diagnosis.deviations],
        "caveats": diagnosis.caveats,
    }


def _print_counts(diagnosis: Diagnosis) -> None:
    counts = diagnosis.counts()
    if not counts:
        print("Every departure is covered and every train is used.")
        return
    totals = ("total", *(sum(column) for column in list(zip(*counts, strict=True))[1:]))
    for cause, *numbers in (("cause", "departures", "trains", "in any plan"), *counts, totals):
        print(f"{cause:<30}" + "".join(f"{number:>13}" for number in numbers))
    if bottlenecks := diagnosis.bottlenecks():
        print("sequences are blocked on " + ", ".join(f"{group} ({count})" for group, count in bottlenecks))
