"""The lists as rows of plain values, for a DataFrame, a CSV or a workbook. `docs/sheets.md` has the columns."""

from datetime import timedelta

from gare.builder.timetable_file.cells import AND, NO_TRAIN
from gare.lists.kinds import SheetKind
from gare.lists.platforms import ListedService
from gare.lists.selection import PlanLists
from gare.model import DAY, Arrival, Fixed, Instance

SheetRow = dict[str, str | int | float | timedelta | None]


COLUMNS = {
    SheetKind.PLATFORMS: (
        "train event day time platform run_time run_platform minutes_late run_status line run_route units run_units "
        "turnaround run_turnaround pin stock km km_left trip_time"
    ).split(),
    SheetKind.SHUNTING: "day time until task from to route units came_as leaves_as".split(),
    SheetKind.UNITS: "unit stock day time until track arrives_as leaves_as work".split(),
}


def rows_of(lists: PlanLists, kind: SheetKind) -> list[SheetRow]:
    """A time counts from the midnight of the row's day. A blank is None."""
    values: list[tuple[object, ...]]
    if kind is SheetKind.PLATFORMS:
        events = {(each.number, each.arrives) for each in lists.all_services}
        values = [_service(each, lists.planned, (each.number, not each.arrives) in events) for each in lists.services()]
    elif kind is SheetKind.SHUNTING:
        values = [(*_period(*each[:2]), *each[2:6], *map(AND.join, each[6:])) for each in lists.tasks()]
    else:
        values = [(*each[:2], *_period(*each[2:4]), *each[4:]) for each in lists.stays()]
    return [dict(zip(COLUMNS[kind], (None if cell == "" else cell for cell in row), strict=True)) for row in values]  # type: ignore[misc]


def _period(begin: int, end: int) -> tuple[int, timedelta, timedelta]:
    return begin // DAY + 1, timedelta(seconds=begin % DAY), timedelta(seconds=end - begin // DAY * DAY)


def _service(service: ListedService, planned: Instance, has_namesake: bool) -> tuple[object, ...]:
    call, midnight, runs = service.calls[0], service.day * DAY, bool(service.units)
    if isinstance(call, Arrival):
        stock, wear = call.category, (None, call.dbm, max(0, planned.categories[call.category].max_tbm - call.tbm))
    else:
        stock, wear = _stock(planned, call.categories), (call.required_dbm, None, call.required_tbm)  # type: ignore[assignment]
    is_renamed = service.planned_turnaround != (service.number,)
    return (
        service.number,
        "arrival" if service.arrives else "departure",
        service.day + 1,
        timedelta(seconds=service.due - midnight),
        service.planned_platform,
        timedelta(seconds=service.time - midnight) if runs else None,
        service.platform,
        round((service.time - service.due) / 60, 2) if runs else None,
        service.status,
        service.line,
        service.route,
        len(service.calls),
        AND.join(service.units),
        AND.join(service.planned_turnaround) or NO_TRAIN * has_namesake,
        AND.join(service.turnaround),
        " ".join(fixed for fixed in Fixed if fixed in service.pins and (is_renamed or fixed is not Fixed.THROUGH)),
        stock,
        *wear[:2],
        timedelta(seconds=wear[2]),
    )


def _stock(instance: Instance, categories: frozenset[str]) -> str:
    """A departure's type or family. Blank if it takes any, or else the first that it takes."""
    families = {instance.categories[name].group for name in categories}
    if len(categories) > 1 and (len(families) == 1 or len(categories) == len(instance.categories)):
        return min(families) if len(families) == 1 else ""
    return min(categories, default="")
