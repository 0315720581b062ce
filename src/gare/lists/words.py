"""The lists in the words of a page: the printed sheet's, and the report's."""

from datetime import timedelta
from typing import NamedTuple

from gare.io.times import format_duration, format_time
from gare.lists.platforms import ListedService
from gare.model import DAY, Instance

LAYOUTS = {
    "invented": "The layout is invented, so this plan tells nothing of the real station.",
    "draft": "The layout is a draft from a map, and has not been checked.",
}
_WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split()
_MONTHS = "January February March April May June July August September October November December".split()


class Title(NamedTuple):
    station: str
    date: str
    plan: str
    caveat: str

    def __str__(self) -> str:
        return ", ".join(filter(None, self[:3]))


def title_of(instance: Instance, plan_name: str) -> Title:
    """An instance's last day may only hold what runs on after midnight, so the days are those of its trains."""
    times = [call.time for calls in (instance.arrivals, instance.departures) for call in calls.values()]
    last = max(0, max(times, default=0) - DAY // 2) // DAY
    days = [day_name(instance, day) for day in sorted({0, last})] if instance.about.first_day else []
    about = instance.about
    return Title(about.station or instance.name, " to ".join(days), plan_name, LAYOUTS.get(about.layout, ""))


def day_name(instance: Instance, day: int) -> str:
    if instance.about.first_day is None:
        return f"Day {day + 1}"
    date = instance.about.first_day + timedelta(day)
    return f"{_WEEKDAYS[date.weekday()]} {date.day} {_MONTHS[date.month - 1]} {date.year}"


def clock(time: int) -> str:
    """With seconds only where there are any."""
    return format_duration(time % DAY).removesuffix(":00")


def moment(time: int, day: int) -> str:
    """With its day, if that is not this one."""
    return clock(time) if time // DAY == day else format_time(time).removesuffix(":00")


def turnaround(service: ListedService) -> str:
    """What becomes of an arrival's units, or where a departure's come from."""
    others = " + ".join(service.turnaround)
    if service.turnaround == (service.number,):
        words = ["runs through"]
    else:
        words = [f"{'forms' if service.arrives else 'formed by'} {others}"] if others else []
    if service.shunt:
        words.append(f"{'shunts to' if service.arrives else 'from'} {service.shunt}")
    return "; ".join(words) or ("" if not service.units else "stays here" if service.arrives else "stands here")


def remarks(service: ListedService) -> str:
    """How it differs from the timetable."""
    if not service.units:
        return "cancelled"
    late = f"{(service.time - service.due) / 60:.1f}".removesuffix(".0")
    said = {
        "late": f"due {clock(service.due)}, {late} min late",
        "other platform": f"not {service.planned_platform}",
        "other turnaround": f"not {' + '.join(service.planned_turnaround)}",
        "short of units": f"{len(service.units)} of {len(service.calls)} units",
    }
    return "; ".join(said[state] for state in service.status.split(", ") if state)
