"""`gare.sheet`."""

from collections.abc import Iterable

from gare.io.times import format_time
from gare.io.validation import ensure_valid, ensure_valid_plan
from gare.lists.kinds import SheetKind
from gare.lists.rows import SheetRow, rows_of
from gare.lists.selection import PlanLists
from gare.model import Instance, Plan
from gare.replanning import apply_changes
from gare.replanning.changes import Change
from gare.runtime.arguments import choice, whole_number


def sheet(
    instance: Instance,
    plan: Plan,
    kind: str = "platforms",
    *,
    platform: str | int | None = None,
    start: str | int | None = None,
    end: str | int | None = None,
    changes: Iterable[Change] = (),
) -> list[SheetRow]:
    """The rows of `gare sheet`, as dicts that `pandas.DataFrame` takes. `kind` is "platforms", "shunting" or "units".

    `start` and `end` are times as text, or seconds. A row's times are `timedelta`s from the midnight of its `day`.
    """
    ensure_valid(instance)
    ensure_valid_plan(plan)
    changes = tuple(changes)
    lists = PlanLists(apply_changes(instance, changes) if changes else instance, instance, plan)
    if platform is not None:
        lists.choose_platform("platform", str(platform))
    lists.choose_period(("start", "end"), _as_text("start", start), _as_text("end", end))
    return rows_of(lists, choice("kind", kind, SheetKind))


def _as_text(name: str, time: str | int | None) -> str | None:
    return time if time is None or isinstance(time, str) else format_time(whole_number(name, time, 0))
