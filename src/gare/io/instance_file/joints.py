"""Joint arrivals and departures. Their members are told twice, in their own rows and in jointArrDep.csv."""

from collections import defaultdict
from collections.abc import Mapping

from gare.errors import Fault
from gare.io.faults import shown
from gare.io.instance_file.layout import MAX_JOINT
from gare.io.instance_file.sheets import Sheets, ranked, references
from gare.io.numbers import parse_whole
from gare.io.tables import Table, parse_name
from gare.io.times import format_time
from gare.model import Arrival, Departure

Joints = dict[str, tuple[str, ...]]
_Services = Mapping[str, Arrival | Departure]


def read_joints(
    sheets: Sheets, lines: Mapping[str, int], arrivals: _Services, departures: _Services
) -> tuple[Joints, Joints]:
    """The joint arrivals and the joint departures. `lines` has each arrival's and departure's line."""
    listing = sheets["jointArrDep"]
    places = _read_places(listing, {**arrivals, **departures})
    result = []
    for table, services, column in (
        (sheets["arrivals"], arrivals, "jointArr"),
        (sheets["departures"], departures, "jointDep"),
    ):
        rows = defaultdict(list)
        for service in services.values():
            line = lines[service.id]
            if service.joint is None:
                continue
            if not listing.header:
                cause = "there is no jointArrDep.csv; the members of a joint stand in the order of their rows"
                sheets.slip("joints", Fault(cause, table.file, line, column))
                rows[service.joint].append((line, line, service.id))
            elif service.id in places:
                rows[service.joint].append((*places[service.id], service.id))
            else:
                table.fault(
                    line, column, f"jointArrDep.csv does not list {shown(service.id)} in {shown(service.joint)}"
                )
        joints = ranked(*((listing, "positionInSequence") if listing.header else (table, column)), rows, MAX_JOINT)
        _check_together(table, column, lines, joints, services)
        result.append(joints)
    return result[0], result[1]


def _read_places(table: Table, services: _Services) -> dict[str, tuple[int, int]]:
    """Each member's position, and the line that gives it."""
    places: dict[str, tuple[int, int]] = {}
    for line, joint, member, position in zip(
        table.lines,
        table.column("idJointArr/Dep", parse_name, ""),
        references(table, "arr/dep", services, "arrival or departure"),
        table.column("positionInSequence", parse_whole, 0),
        strict=True,
    ):
        if member in places:
            table.fault(line, "arr/dep", f"{shown(member)} is also on line {places[member][1]}")
        elif member:
            places[member] = (position, line)
            own = services[member].joint
            if joint and joint != own:
                cause = (
                    f"the row of {shown(member)} puts it in {shown(own) if own else 'no joint'}, not in {shown(joint)}"
                )
                table.fault(line, "idJointArr/Dep", cause)
    return places


def _check_together(table: Table, column: str, lines: Mapping[str, int], joints: Joints, services: _Services) -> None:
    for joint, members in joints.items():
        readable = [services[member] for member in members if lines[member] not in table.faulty_lines]
        for other in readable[1:]:
            first = readable[0]
            if (other.time, other.sequence) != (first.time, first.sequence):
                told = (f"{shown(s.id)} is at {format_time(s.time)} by {shown(s.sequence)}" for s in (first, other))
                cause = f"the members of {shown(joint)} must share one time and sequence, but {' and '.join(told)}"
                table.fault(lines[other.id], column, cause)
