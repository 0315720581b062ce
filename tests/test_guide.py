"""The steps of docs/adding-a-cost.md are applied to a copy of the sources, which then solves with the new cost."""

import json
import os
import re
import shutil
import subprocess
import sys

import gare
from tests.support import INSTANCES, ROOT

PATH_OR_BLOCK = re.compile(r"`(src/[\w/.]+)`:|^```(py|cython|diff)\n(.*?)^```", re.MULTILINE | re.DOTALL)
SOLVE = """
import json, sys, gare
result = gare.solve(gare.read_instance(sys.argv[1]), iterations=1500, workers=1)
gare.write_plan(result.plan, "plan.csv")
print(json.dumps([result.history[-1][1], float(result.verdict.objective), float(result.verdict.costs["reversals"])]))
"""


def side_of(diff, marks):
    return "".join(line[1:] for line in diff.splitlines(keepends=True) if line[0] in marks)


def follow_the_guide(root):
    """Returns the files that it wrote."""
    written = []
    for path, language, block in PATH_OR_BLOCK.findall((ROOT / "docs/adding-a-cost.md").read_text("utf-8")):
        if path:
            written.append(root / path)
        elif language == "diff":
            text = written[-1].read_text("utf-8")
            assert text.count(side_of(block, " -")) == 1, block
            written[-1].write_text(text.replace(side_of(block, " -"), side_of(block, " +")), "utf-8")
        else:
            written[-1].write_text(block, "utf-8")
    return written


def reversals_in(plan):
    gates = ([event for event in events if event.type.endswith("Resource")] for events in plan.schedules.values())
    stays = (stay for events in gates for stay in zip(events[::2], events[1::2], strict=True))
    return sum(enter.gate[:1] == leave.gate[:1] != "" for enter, leave in stays)


def test_the_solver_and_the_checker_agree_on_the_cost_that_the_guide_adds(tmp_path):
    shutil.copytree(ROOT / "src", tmp_path / "src", ignore=shutil.ignore_patterns("*.so", "__pycache__"))
    written = follow_the_guide(tmp_path)
    assert {path.stem for path in written if "solver" in path.relative_to(tmp_path).parts} == {"reversals", "objective"}

    environment = os.environ | {"PYTHONPATH": str(tmp_path / "src"), "GARE_INTERPRETED": "1"}
    output = subprocess.check_output([sys.executable, "-c", SOLVE, INSTANCES / "day"], cwd=tmp_path, env=environment)
    solvers, checkers, reversals = json.loads(output)
    assert abs(solvers - checkers) < 1e-6
    assert reversals == 20 * reversals_in(gare.read_plan(tmp_path / "plan.csv")) > 0
