"""The report: one HTML file that holds all it needs."""

import math
from importlib.resources import files
from pathlib import Path

import jinja2

from gare import __version__
from gare.checker import Verdict, check
from gare.checker.replay import replay_plan
from gare.io.output import write_atomically
from gare.io.text import printable
from gare.io.times import format_duration, format_period, format_time
from gare.lists.platforms import listed_services
from gare.lists.words import title_of
from gare.model import Instance, Plan
from gare.report.causes.explainer import diagnose
from gare.report.causes.findings import either
from gare.report.payload import History, payload
from gare.report.revision import RevisionView, changed_services, only_shunted
from gare.report.schematic import Schematic
from gare.report.summary import loads, yard_loads
from gare.runtime.deadline import Deadline

MOST_VIOLATIONS = 2000  # listed and marked
MOST_NAMES = 40  # in one line
SCRIPTS = (
    "plan.js",
    "drawing.js",
    "layers.js",
    "revision.js",
    "timeline.js",
    "charts.js",
    "names.js",
    "details.js",
    "view.js",
    "page.js",
)

# Estimates, for a caller with a time limit.
SECONDS_A_PAGE = 0.25
SECONDS_A_TRAIN_TO_DRAW = 0.0005
SECONDS_A_TRAIN_TO_EXPLAIN = 0.001


def write_report(instance: Instance, plan: Plan, path: str | Path, history: History = (), *, name: str = "") -> None:
    """Write the report of any plan, feasible or not. `history` is that of a `solve` result, and `name` the plan's."""
    from gare.io.validation import ensure_valid, ensure_valid_plan  # which the commands have no need to load

    ensure_valid(instance)
    ensure_valid_plan(plan)
    write_atomically(
        path, render(instance, plan, check(instance, plan), history, Deadline(math.inf), RevisionView(), name)
    )


def seconds_to_draw(instance: Instance) -> float:
    return SECONDS_A_PAGE + SECONDS_A_TRAIN_TO_DRAW * len(instance.arrivals)


def seconds_to_explain(instance: Instance) -> float:
    return SECONDS_A_PAGE + SECONDS_A_TRAIN_TO_EXPLAIN * len(instance.arrivals)


def render(
    instance: Instance,
    plan: Plan,
    verdict: Verdict,
    history: History,
    deadline: Deadline,
    revision: RevisionView,
    name: str = "",
) -> str:
    """The search for causes stops in time for the page to be drawn and written by the deadline."""
    deadline.reserve(seconds_to_draw(instance))
    replay = replay_plan(instance, plan)
    diagnosis = diagnose(replay, verdict, deadline, now=revision.now or 0)
    violations = verdict.violations[:MOST_VIOLATIONS]
    services = listed_services(replay, revision.old_instance or instance)
    old = replay_plan(revision.old_instance or instance, revision.old_plan) if revision.old_plan else None
    changed = changed_services(listed_services(old, old.instance), services) if old else []
    assets = files("gare.report.assets")
    loader = jinja2.FunctionLoader(lambda name: (assets / name).read_text("utf-8"))
    environment = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters |= {"time": format_time, "number": "{:,}".format, "money": lambda cost: f"{float(cost):,.2f}"}
    environment.filters |= {"period": format_period, "duration": format_duration}
    return environment.get_template("page.html.j2").render(
        version=__version__,
        instance=instance,
        verdict=verdict,
        violations=violations,
        diagnosis=diagnosis,
        title=title_of(instance, printable(name)),
        loads=loads(replay),
        yards=yard_loads(replay),
        changed=changed,
        shunted=only_shunted(revision, changed),
        schematic=Schematic(instance.site),
        history=history,
        revision=revision,
        either=either,
        most_names=MOST_NAMES,
        payload=payload(replay, old, services, changed, violations, diagnosis, history, revision),
        style=(assets / "page.css").read_text("utf-8"),
        scripts=[(assets / name).read_text("utf-8") for name in SCRIPTS],
    )
