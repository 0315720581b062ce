"""What a report shows of changes to the instance, and of the plan that went before."""

from collections.abc import Sequence
from typing import NamedTuple

from gare.model import Instance, Plan
from gare.replanning.difference import Difference
from gare.replanning.hits import Hit


class RevisionView(NamedTuple):
    hits: Sequence[Hit] = ()  # each change, with the trains that it hits in the old plan, or else in this one
    difference: Difference | None = None  # from the old plan
    old_plan: Plan | None = None
    old_instance: Instance | None = None  # which still has the trains that were cancelled
    now: int | None = None  # before which nothing could change
