"""Refusing an instance or a plan that a program built or changed, unless the readers could have given it.

The solver's compiled code checks no index, so it relies on all of this. The commands read their input from files, and
do not import this module.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date
from itertools import pairwise

from gare import model
from gare.io.bulk import collector_paused
from gare.io.faults import shown
from gare.io.instance_file import layout
from gare.io.instance_file.layout import COLUMNS, MAX_ROWS, RESOURCE_TABLES
from gare.io.instance_file.operating import parse_sections, why_no_line_track
from gare.io.instance_file.site import RESOURCE_FIELDS
from gare.io.numbers import MAX_WHOLE
from gare.io.schema import (
    TEXT,
    Schema,
    ensure_shape,
    fraction,
    integer,
    list_of,
    named,
    of_type,
    one_of,
    or_none,
    record,
    refuse,
    then,
)
from gare.io.tables import parse_name, parses
from gare.io.times import format_time
from gare.model import Arrival, Departure, Fixed, Instance, Kind, Plan, Site

_Flaws = Iterator[tuple[str, str]]  # places and causes

_ID = then(TEXT, parse_name)
_SET = of_type(frozenset, "a frozenset of ids")
_WHOLE = integer(0, MAX_WHOLE)
_TIME = integer(-MAX_WHOLE, MAX_WHOLE)
_OPERATION = integer(0, layout.MAX_OPERATION_TIME)
_CROSSING = integer(0, layout.MAX_CROSSING_TIME)
_GATE = record(model.Gate, resource=TEXT, side=one_of("A", "B"), position=integer(0, layout.MAX_GATE_INDEX))
_TIMES = ("junction_time", "disjunction_time", "reversal_time", "min_assembly_time", "min_stay")
_PRICES = ("junction", "disjunction", "km_left", "seconds_left", "platform", "dwell", "reuse", "uncovered")


def _ids(most: int) -> Schema:
    return named(of_type(tuple, "a tuple of ids", list_of(TEXT, most, least=1)), key=_ID)


def _call(kind: type, **further: Schema) -> Schema:
    shared = {"id": _ID, "time": _WHOLE, "sequence": TEXT, "joint": or_none(TEXT), "preferred_platforms": _SET}
    return record(kind, **shared, ideal_dwell=_WHOLE, max_dwell=_WHOLE, **further)


_PARAMETERS = record(
    model.Parameters,
    days=integer(1, layout.MAX_DAYS),
    max_dwell=_WHOLE,
    max_maintenances=_WHOLE,
    **dict.fromkeys(("max_hold", "min_turnaround"), integer(0, layout.MAX_HOLD)),
    **dict.fromkeys(("free_standing", "by_service"), of_type(bool, "True or False")),
    **dict.fromkeys(_TIMES, _OPERATION),
    **{f"{name}_cost": fraction(layout.MAX_COST) for name in (*_PRICES, "hold", "move")},
)
_RESOURCE = record(
    model.Resource,
    id=_ID,
    kind=of_type(Kind, "a gare.model.Kind"),
    categories=_SET,
    length=or_none(_WHOLE),
    capacity=or_none(_WHOLE),
    maintenance=or_none(one_of("D", "T")),
    travel_time=_CROSSING,
    headway=_CROSSING,
    trains=or_none(integer(1, MAX_WHOLE)),
)
_ROUTE = record(model.ThroatRoute, id=_ID, origin=_GATE, destination=_GATE, sections=_SET, travel_time=_CROSSING)
_LINE_TRACK = record(model.LineTrack, name=_ID, line=_ID, direction=of_type(model.Running, "a gare.model.Running"))
_GATE_AS_KEY = then(_GATE, lambda _: None)
_CATEGORY = record(
    model.Category,
    id=_ID,
    length=integer(0, layout.MAX_TRAIN_LENGTH),
    group=_ID,
    max_dbm=_WHOLE,
    max_tbm=_WHOLE,
    maintenance_time_d=_OPERATION,
    maintenance_time_t=_OPERATION,
)
_ARRIVAL = _call(Arrival, train=_ID, linked_departure=or_none(TEXT), category=TEXT, dbm=_WHOLE, tbm=_WHOLE)
_DEPARTURE = _call(Departure, required_dbm=_WHOLE, required_tbm=_WHOLE, categories=_SET)
_INITIAL_TRAIN = record(model.InitialTrain, id=_ID, category=TEXT, resource=TEXT, dbm=_WHOLE, tbm=_WHOLE)
_MOST_IMPOSED = 2 * MAX_ROWS["imposedConsumptions"]  # the closures of a changes file add to those of a full table
_OUTAGES = list_of(record(model.Outage, name=TEXT, begin=_TIME, end=_TIME))
_DISRUPTION = record(
    model.Disruption,
    since=_TIME,
    strikes=list_of(_TIME),
    closed_groups=_OUTAGES,
    failures=_OUTAGES,
    added=list_of(TEXT),
)
_INSTANCE = record(
    Instance,
    name=TEXT,
    parameters=_PARAMETERS,
    site=record(
        Site,
        resources=named(_RESOURCE),
        gates=named(or_none(_GATE), MAX_ROWS["gates"], key=_GATE_AS_KEY),
        sequences=_ids(layout.MAX_SEQUENCE),
        routes=named(_ROUTE, MAX_ROWS["throatRoutes"]),
        line_tracks=named(_LINE_TRACK, key=_GATE_AS_KEY),
        lines=named(_SET),
    ),
    categories=named(_CATEGORY, MAX_ROWS["trainCategories"]),
    arrivals=named(_ARRIVAL, MAX_ROWS["arrivals"]),
    departures=named(_DEPARTURE, MAX_ROWS["departures"]),
    initial_trains=named(_INITIAL_TRAIN, MAX_ROWS["initialTrains"]),
    joint_arrivals=_ids(layout.MAX_JOINT),
    joint_departures=_ids(layout.MAX_JOINT),
    reuses=list_of(record(model.Reuse, arrival=TEXT, departure=TEXT), MAX_ROWS["reuses"]),
    imposed_stays=list_of(
        record(model.ImposedStay, resource=TEXT, begin=_TIME, end=_TIME, trains=_WHOLE), _MOST_IMPOSED
    ),
    imposed_moves=list_of(record(model.ImposedMove, origin=_GATE, destination=_GATE, time=_TIME), _MOST_IMPOSED),
    warnings=list_of(TEXT),
    pins=list_of(record(model.Pin, call=TEXT, fixed=of_type(Fixed, "a gare.model.Fixed"))),
    disruption=or_none(_DISRUPTION),
    about=record(
        model.About, station=TEXT, first_day=or_none(of_type(date, "a date")), layout=one_of("", *layout.LAYOUTS)
    ),
)
_EVENT = record(
    model.Event,
    time=integer(-(2**63), 2**63),
    type=of_type(model.EventType, "a gare.model.EventType"),
    resource=TEXT,
    gate=TEXT,
    complement=TEXT,
    line=or_none(_WHOLE),
)
_PLAN = record(Plan, schedules=named(list_of(_EVENT)))


@collector_paused()
def ensure_valid(instance: Instance, name: str = "instance") -> None:
    """Raise an InputError unless the instance has the types, the limits and the consistency of one that was read."""
    ensure_shape(_INSTANCE, instance, name)
    # The later rules look ids up.
    for rules in ((_keys, _references), (_resources, _gates, _calls, _joints, _imposed, _operating_site, _pins)):
        refuse((f"{name}.{place}", cause) for rule in rules for place, cause in rule(instance))


@collector_paused()
def ensure_valid_plan(plan: Plan, name: str = "plan") -> None:
    """Only its types: whether its events make sense is for the checker to say. `name` is the argument's."""
    ensure_shape(_PLAN, plan, name)


def _keys(instance: Instance) -> _Flaws:
    for place in ("site.resources", "site.routes", "categories", "arrivals", "departures", "initial_trains"):
        for key, entry in getattr(instance.site if "." in place else instance, place.rpartition(".")[2]).items():
            if entry.id != key:
                yield f"{place}.{key}.id", f"it is {shown(entry.id)}, but the entry's key is {shown(key)}"


def _references(instance: Instance) -> _Flaws:
    site = instance.site
    known = {
        "category": instance.categories.keys(),
        "sequence": site.sequences.keys(),
        "arrival": instance.arrivals.keys(),
        "departure": instance.departures.keys(),
        "resource": site.resources.keys(),
        "track or yard": {name for name, each in site.resources.items() if each.kind is not Kind.TRACK_GROUP},
        **{str(kind): {name for name, each in site.resources.items() if each.kind is kind} for kind in Kind},
    }

    def unknown(place: str, what: str, *names: object) -> _Flaws:
        for name in sorted(set(names).difference(known[what]), key=repr):
            yield place, f"there is no {what} {shown(name) if isinstance(name, str) else name}"

    for name, resource in site.resources.items():
        yield from unknown(f"site.resources.{name}.categories", "category", *resource.categories)
    yield from unknown("site.gates", "resource", *(gate.resource for gate in site.gates))
    for name, groups in site.sequences.items():
        yield from unknown(f"site.sequences.{name}", "track group", *groups)
    for table, calls, joints in _both_ways(instance):
        for name, call in calls.items():
            yield from unknown(f"{table}s.{name}.sequence", "sequence", call.sequence)
            yield from unknown(f"{table}s.{name}.preferred_platforms", "platform", *call.preferred_platforms)
        for name, members in joints.items():
            yield from unknown(f"joint_{table}s.{name}", table, *members)
    for name, arrival in instance.arrivals.items():
        yield from unknown(f"arrivals.{name}.category", "category", arrival.category)
        if arrival.linked_departure is not None:
            yield from unknown(f"arrivals.{name}.linked_departure", "departure", arrival.linked_departure)
    for name, departure in instance.departures.items():
        yield from unknown(f"departures.{name}.categories", "category", *departure.categories)
    for name, train in instance.initial_trains.items():
        yield from unknown(f"initial_trains.{name}.category", "category", train.category)
        yield from unknown(f"initial_trains.{name}.resource", "track or yard", train.resource)
    for index, reuse in enumerate(instance.reuses):
        yield from unknown(f"reuses[{index}].arrival", "arrival", reuse.arrival)
        yield from unknown(f"reuses[{index}].departure", "departure", reuse.departure)
    yield from unknown("imposed_stays", "track or yard", *(stay.resource for stay in instance.imposed_stays))
    yield from unknown("imposed_moves", "track group", *(move.origin.resource for move in instance.imposed_moves))


def _both_ways(
    instance: Instance,
) -> Iterator[tuple[str, Mapping[str, Arrival | Departure], Mapping[str, tuple[str, ...]]]]:
    yield "arrival", instance.arrivals, instance.joint_arrivals
    yield "departure", instance.departures, instance.joint_departures


def _resources(instance: Instance) -> _Flaws:
    """A resource has the fields of its own table, and no others."""
    resources = instance.site.resources
    for name, resource in resources.items():
        for column, (field, _) in RESOURCE_FIELDS.items():
            value, has = getattr(resource, field), column in COLUMNS[RESOURCE_TABLES[resource.kind]]
            if has and value is None:
                yield f"site.resources.{name}.{field}", f"a {resource.kind} needs one"
            elif not has and value != getattr(model.Resource(name, resource.kind, frozenset()), field):
                yield f"site.resources.{name}.{field}", f"a {resource.kind} has none"
        if resource.trains and resource.kind is not Kind.PLATFORM:
            yield f"site.resources.{name}.trains", f"a {resource.kind} has none"
    for kind, count in Counter(resource.kind for resource in resources.values()).items():
        if count > (most := MAX_ROWS[RESOURCE_TABLES[kind]]):
            yield "site.resources", f"{count:,} of the kind {kind} are past the limit of {most:,}"


def _gates(instance: Instance) -> _Flaws:
    site = instance.site
    for gate, neighbour in site.gates.items():
        if neighbour and (neighbour.resource == gate.resource or site.gates.get(neighbour) != gate):
            ends = (f"gate {each.label} of {shown(each.resource)}" for each in (gate, neighbour))
            yield "site.gates", f"{' leads to '.join(ends)}, which must be on another resource and lead back"
    for (name, side), count in Counter(gate[:2] for gate in site.gates).items():
        if count > 1 and site.resources[name].kind.is_individual_track:
            yield "site.gates", f"{shown(name)} has {count} gates on side {side}, and a track has at most one"


def _calls(instance: Instance) -> _Flaws:
    for table, calls, _ in _both_ways(instance):
        for name, call in calls.items():
            if call.time > instance.horizon_end:
                yield f"{table}s.{name}.time", f"it is after the horizon's end, {format_time(instance.horizon_end)}"
    trains = set(instance.initial_trains)
    for name, arrival in instance.arrivals.items():
        if name in instance.departures:
            yield f"arrivals.{name}.id", "a departure has this id too"
        if arrival.train in trains:
            yield f"arrivals.{name}.train", f"another train is named {shown(arrival.train)} too"
        trains.add(arrival.train)
        if (link := arrival.linked_departure) and instance.departures[link].time >= arrival.time:
            yield f"arrivals.{name}.linked_departure", f"{shown(link)} is not earlier than this arrival"


def _joints(instance: Instance) -> _Flaws:
    for table, calls, joints in _both_ways(instance):
        for name, call in calls.items():
            if call.joint is not None and name not in joints.get(call.joint, ()):
                yield f"{table}s.{name}.joint", f"joint_{table}s does not list it in {shown(call.joint)}"
        for name, members in joints.items():
            for member in members:
                if calls[member].joint != name or members.count(member) > 1:
                    yield f"joint_{table}s.{name}", f"{shown(member)} must be listed once, and have this as its joint"
            if len({(calls[member].time, calls[member].sequence) for member in members}) > 1:
                yield f"joint_{table}s.{name}", "its members must share one time and sequence"


def _imposed(instance: Instance) -> _Flaws:
    in_yards = []
    for index, stay in enumerate(instance.imposed_stays):
        if stay.end <= stay.begin:
            yield f"imposed_stays[{index}].end", f"the use of {shown(stay.resource)} must end after it begins"
        elif instance.site.resources[stay.resource].kind is Kind.YARD:
            in_yards.append((stay, index))
    for (first, other), (second, index) in pairwise(sorted(in_yards)):
        if first.resource == second.resource and second.begin < first.end:
            yield f"imposed_stays[{index}]", f"this use of {shown(first.resource)} overlaps imposed_stays[{other}]"
    for index, (origin, destination, _) in enumerate(instance.imposed_moves):
        if origin.resource != destination.resource or origin.side == destination.side:
            yield f"imposed_moves[{index}].destination", f"it must be on the other side of {shown(origin.resource)}"


def _operating_site(instance: Instance) -> _Flaws:
    site = instance.site
    gates = {gate for gate in site.gates if site.resources[gate.resource].kind is Kind.TRACK_GROUP}
    for name, (_, origin, destination, sections, _) in site.routes.items():
        if (
            not {origin, destination} <= gates
            or origin.resource != destination.resource
            or origin[:2] == destination[:2]
        ):
            yield f"site.routes.{name}", "its ends must be gates on the two sides of one track group"
        if not all(isinstance(each, str) for each in sections) or not parses(parse_sections, " ".join(sections)):
            yield f"site.routes.{name}.sections", f"expected at most {layout.MAX_SECTIONS} names"
        elif parse_sections(" ".join(sections)) != sections:
            yield f"site.routes.{name}.sections", "a section's name holds no space, comma or semicolon"
    for gate in site.line_tracks:
        if cause := why_no_line_track(site, gate) if gate in gates else f"{gate} is no gate of a track group":
            yield "site.line_tracks", cause
    known = {track.line for track in site.line_tracks.values()}
    for sequence, lines in site.lines.items():
        if sequence not in site.sequences or not lines or not lines <= known:
            yield f"site.lines.{sequence}", "expected a sequence, and one or more of the lines of site.line_tracks"


def _pins(instance: Instance) -> _Flaws:
    calls: dict[str, Arrival | Departure] = {**instance.arrivals, **instance.departures}
    in_reuse = {call for reuse in instance.reuses for call in reuse}
    for index, (call, fixed) in enumerate(instance.pins):
        if call not in calls:
            yield f"pins[{index}].call", f"there is no arrival or departure {shown(call)}"
        elif fixed is Fixed.PLATFORM and not calls[call].preferred_platforms:
            yield f"pins[{index}]", f"{shown(call)} has no preferred platform to be pinned to"
        elif fixed in (Fixed.TURNAROUND, Fixed.THROUGH) and call not in in_reuse:
            yield f"pins[{index}]", f"{shown(call)} has no reuse to be pinned to"
