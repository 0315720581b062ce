"""Routes as plain numbers: what workers send each other, and how the best plan is kept."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from gare.solver.occupancy.route import Route, Run, Stay

if TYPE_CHECKING:
    from gare.solver.occupancy.schedule import Schedule
    from gare.solver.traffic import Unit

# A route is (unit, departure or -1, runs, stays), with one run more than stays.
# A stay is (stop, entry rank, exit rank, service, its day).
# A run is None or (corridor key, time, links, convoy), where the convoy lists its units, or is None if not known.
Record = tuple[Any, ...]


def encode(routes: list[Route]) -> list[Record]:
    records = []
    for route in routes:
        runs = [_encode_run(route.first.in_run)]
        stays = []
        for stay in route.stays:
            runs.append(_encode_run(stay.out_run))
            stays.append((stay.stop.index, stay.in_rank, stay.out_rank, stay.service, stay.service_day))
        records.append((route.unit.index, -1 if route.departure is None else route.departure.index, runs, stays))
    return records


def _encode_run(run: Run | None) -> Record | None:
    if run is None:
        return None
    convoy = []
    for stay in run.riders():
        assert stay.unit is not None
        convoy.append(stay.unit.index)
    return run.corridor.key, run.time, run.links, convoy


def replace(schedule: Schedule, old: list[Route], records: list[Record]) -> int:
    """Book the records in place of the old routes. Returns how many trains did not fit and were left out."""
    for route in old:
        schedule.remove(route)
    lost = 0
    # In time order, so that a linked arrival is admitted in the condition that its departure now gives it.
    for record in sorted(records):
        lost += not schedule.admit(_decode(schedule, record))
    for unit in schedule.problem.units:
        booked = schedule.route_of(unit)
        if booked is not None and not booked.condition.equals(schedule.condition(unit)):
            lost += not schedule.refit(booked, booked.services)
    schedule.commit()
    return lost


def _decode(schedule: Schedule, record: Record) -> Route:
    index, departure, runs, rows = record
    unit: Unit = schedule.problem.calls[index]  # type: ignore[assignment]
    condition = schedule.condition(unit)
    stays: list[Stay] = []
    for row in rows:
        track = schedule.tracks[row[0]]
        stay = Stay(track.stop, unit, condition.stock)
        stay.fix(1, 0, 0, row[1], None)
        stay.fix(-1, schedule.rules.horizon_end, 0, row[2], None)
        stay.serve(row[3], row[4])
        stays.append(stay)
    for at in range(len(runs)):
        if runs[at] is not None:
            _connect(schedule, runs[at], stays[at - 1] if at else None, stays[at] if at < len(stays) else None)
    return Route(unit, condition, None if departure < 0 else schedule.problem.calls[departure], stays)  # type: ignore[arg-type]


def _connect(schedule: Schedule, row: Record, before: Stay | None, after: Stay | None) -> None:
    run = Run(
        schedule.problem.corridors.along(row[0]),
        row[1],
        1 if before is None else before.stop.bit,
        1 if after is None else after.stop.bit,
    )
    run.links = row[2]
    if before is not None:
        run = _booked_twin(schedule, run, row[3], before, run.time)
        before.fix(-1, run.time, run.corridor.out_side, before.out_rank, run)
    if after is not None:
        time = run.time + run.corridor.duration
        run = run if before is not None else _booked_twin(schedule, run, row[3], after, time)
        after.fix(1, time, run.corridor.in_side, after.in_rank, run)


def _booked_twin(schedule: Schedule, run: Run, convoy: list[int] | None, stay: Stay, time: int) -> Run:
    """The same run as another train of the convoy has it booked. If there is none, the run itself."""
    if convoy is None or len(convoy) > 1:
        for other in schedule.track(stay.stop).stays.at(time):
            twin: Run | None = other.out_run if time == other.exit else other.in_run
            if twin is None or (convoy is not None and other.unit.index not in convoy):
                continue
            if twin.time == run.time and twin.corridor is run.corridor and twin.links == run.links:
                return twin
    return run
