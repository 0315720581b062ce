"""`gare bound`."""

import signal
from typing import Any

from gare.cli.common import AsJson, TimeLimit
from gare.cli.studies import Format, FormatOption, InstancesOrSets, each_instance, show
from gare.cli.verdicts import Overrides
from gare.errors import Fault, InputError
from gare.runtime.deadline import Deadline

_TO_EXIT = 0.5  # seconds


def bound(
    paths: InstancesOrSets,
    time_limit: TimeLimit = 60.0,
    form: FormatOption = Format.TABLE,
    overrides: Overrides = None,
    as_json: AsJson = False,
) -> None:
    """Prove a cost that no feasible plan can beat.

    The parts sum to the bound: arrivals and departures lost to conflicts, platforms that cannot be the preferred ones,
    and what the matching of units to departures adds. The time limit is for each instance.

    Example: gare bound instances/day -t 10
    """
    from gare.study.bound import lower_bound
    from gare.study.scope import why_no_bound
    from gare.study.tables import Column, TitledTable

    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Python's handler would wait for CP-SAT to return
    faults: list[Fault] = []
    found: list[dict[str, Any]] = []
    deadline = Deadline.for_process(time_limit)
    for member, instance in each_instance(paths, overrides, faults):
        if cause := why_no_bound(instance):
            faults.append(Fault(cause, str(member.path)))
            continue
        result = lower_bound(instance, deadline.remaining() - min(_TO_EXIT, time_limit / 10))
        names = {"set": member.set, "instance": member.name}
        figures = {"lower_bound": result.total, "parts": result.parts, "lost": result.lost}
        found.append(names | figures | {"seconds": round(deadline.elapsed(), 2)})
        deadline = Deadline(time_limit)
    if found:
        parts = {part: round(sum(one["parts"][part] for one in found), 2) for part in found[0]["parts"]}
        columns = [Column("set", "set"), Column("instance", "instance"), Column("lower_bound", "lower bound", ",.2f")]
        columns += [Column(part, part, ",.2f") for part in parts]
        columns += [Column("lost", "lost to conflicts", ",d"), Column("seconds", "seconds", ".1f")]
        total = round(sum(one["lower_bound"] for one in found), 2)
        table = TitledTable("Lower bounds", columns, [one | one["parts"] for one in found])
        show([table], {"lower_bound": total, "parts": parts, "instances": found}, Format.JSON if as_json else form)
    if faults:
        raise InputError(*faults)
