"""Changes files as a test types them."""

from gare import read_instance, read_plan
from gare.replanning import apply_changes, read_changes
from tests.support import INSTANCES

TINY, PLAN = read_instance(INSTANCES / "tiny"), read_plan(INSTANCES / "tiny-plan.csv")


def changes_file(folder, *rows):
    path = folder / "changes.csv"
    path.write_text("\n".join(["change,id,value,from,to", *rows]), "utf-8")
    return path


def changed(folder, instance, *rows):
    return apply_changes(instance, read_changes(instance, changes_file(folder, *rows)))
