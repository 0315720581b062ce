import csv
from collections import Counter
from fractions import Fraction

import pytest

from gare import check, read_instance, read_plan
from gare.model import Plan
from tests.support import DATA, needs_data

pytestmark = needs_data
ROADEF = DATA / "roadef"


def test_cases():
    rows = list(csv.DictReader((ROADEF / "cases/expected.csv").read_text().splitlines(), delimiter=";"))
    assert len(rows) == 34
    for row in rows:
        case = ROADEF / "cases" / row["case"]
        verdict = check(read_instance(f"{case}.instance.csv"), read_plan(f"{case}.plan.csv"))
        if row["feasible"] == "yes":
            assert (verdict.violations, verdict.objective) == ((), Fraction(row["objective"])), case
        else:
            assert row["rule"] in {violation.rule for violation in verdict.violations}, case


def test_plans_of_the_week():
    week = read_instance(ROADEF / "sncf-week")
    best, parked, broken = (
        check(week, read_plan(ROADEF / f"plans/sncf-week-{name}.csv")) for name in ("262118", "parked", "broken")
    )
    assert (best.feasible, best.objective, best.departures, best.trains) == (True, Fraction("262117.53"), 1098, 1172)
    assert list(best.costs.values()) == [237_000, Fraction("14012.53"), 0, 9805, 1300, 0]
    assert (parked.feasible, parked.objective, broken.feasible) == (True, 2_475_000, False)
    assert check(week, Plan({})).objective == 2_507_000


def test_a_feasible_week_that_breaks_every_strict_rule():
    week, plan = read_instance(ROADEF / "sncf-week"), read_plan(ROADEF / "plans/sncf-week-142003.csv")
    plain, strict = check(week, plan), check(week, plan, strict=True)
    assert (plain.feasible, strict.feasible) == (True, False)
    assert plain.objective == strict.objective == Fraction("142002.84")
    assert plain.doubts == strict.doubts == {"S1": 10, "S2": 4, "S3": 4, "S4": 12}
    assert Counter(violation.rule for violation in strict.violations) == {"S1": 5, "S2": 4, "S3": 2, "S4": 6}


def test_the_week_in_one_file_is_the_same():
    folder, whole = read_instance(ROADEF / "sncf-week"), read_instance(ROADEF / "sncf-week.inputData.csv")
    differing = {name for name in folder.__slots__ if getattr(folder, name) != getattr(whole, name)}
    assert differing == {"warnings"}


@pytest.mark.parametrize("number", range(1, 11))
def test_slips_of_the_course_instances_are_warnings(number):
    assert 1 <= len(read_instance(ROADEF / f"course/{number}").warnings) <= 3
