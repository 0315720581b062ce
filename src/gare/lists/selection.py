"""The three lists of a plan, for one platform and one period or for all."""

from functools import cached_property

from gare.builder.platforms import platform_named
from gare.checker.replay import replay_plan
from gare.errors import InputError
from gare.io.faults import shown, suggestion
from gare.io.tables import parses
from gare.io.times import parse_duration
from gare.lists.platforms import ListedService, listed_services
from gare.lists.shunting import ShuntingTask, shunting_tasks
from gare.lists.units import UnitStay, unit_stays
from gare.model import DAY, Instance, Kind, Plan
from gare.replanning.clock import Clock


class PlanLists:
    """`planned` is the instance before any changes. The period includes both its ends."""

    def __init__(self, instance: Instance, planned: Instance, plan: Plan) -> None:
        self.instance, self.planned = instance, planned
        self.replay = replay_plan(instance, plan)
        self.platform: str | None = None
        self.begin, self.end = 0, instance.horizon_end + DAY
        self.has_period = False

    def choose_platform(self, option: str, name: str) -> None:
        tracks = {
            each.id: each.kind for each in self.instance.site.resources.values() if each.kind is not Kind.TRACK_GROUP
        }
        platforms = [track for track, kind in tracks.items() if kind is Kind.PLATFORM]
        self.platform = platform_named(name.strip(), platforms) or platform_named(name.strip(), list(tracks))
        if self.platform is None:
            raise InputError(f"{option}: there is no platform {shown(name)}{suggestion(name, tracks)}")

    def choose_period(self, options: tuple[str, str], begin: str | None, end: str | None) -> None:
        if begin is not None:
            self.begin = self._time(options[0], begin, 0)
        if end is not None:
            self.end = self._time(options[1], end, self.begin)
        if self.end < self.begin or self.begin > self.instance.horizon_end:
            raise InputError(f"{options[0]} is after {options[1] if self.end < self.begin else 'the last day'}")
        self.has_period = (begin, end) != (None, None)

    def _time(self, option: str, text: str, after: int) -> int:
        """With no day, it is the first such time from `after` on. A longer instance needs to be told where to begin."""
        clock, text = Clock(self.instance), text.strip()
        if parses(parse_duration, text) and (after or clock.last - clock.first < DAY + DAY // 2):
            time = parse_duration(text)
            return time if time >= after else after + (time - after) % DAY
        try:
            return clock.read(text)
        except ValueError as error:
            raise InputError(f"{option}: {error}") from None

    @cached_property
    def all_services(self) -> list[ListedService]:
        return listed_services(self.replay, self.planned)

    def services(self) -> list[ListedService]:
        during = (each for each in self.all_services if self.begin <= each.time <= self.end)
        return [each for each in during if self.platform in (None, each.platform)]

    def diverted(self) -> list[ListedService]:
        """Those that were planned at the platform, and do not call there."""
        during = (each for each in self.all_services if self.begin <= each.due <= self.end)
        return [each for each in during if self.platform == each.planned_platform != each.platform]

    def tasks(self) -> list[ShuntingTask]:
        during = (each for each in shunting_tasks(self.replay) if each.time <= self.end and self.begin <= each.until)
        return [each for each in during if self.platform in (None, each.origin, each.destination)]

    def stays(self) -> list[UnitStay]:
        """With a platform, of the units that stand there."""
        during = [each for each in unit_stays(self.replay) if each.time <= self.end and self.begin <= each.until]
        units = {each.unit for each in during if self.platform in (None, each.track)}
        return [each for each in during if each.unit in units]
