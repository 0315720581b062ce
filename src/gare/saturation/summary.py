"""Results as the commands give them: plain data for JSON, and the same as text."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from gare.saturation.checker import SaturationVerdict
from gare.saturation.model import Junction

Summary = dict[str, Any]

BUSIEST = 5


def plain(number: Fraction | float | None) -> float | None:
    """A whole number without its `.0`."""
    if number is None:
        return None
    return int(number) if number == int(number) else float(number)


def summarise(verdict: SaturationVerdict, junction: Junction | None = None) -> Summary:
    summary: Summary = {"feasible": verdict.feasible, "objective": plain(verdict.objective)}
    if junction is not None:
        summary |= {
            "trains": sum(verdict.categories.values()),
            "categories": verdict.categories,
            "lines": {
                name: {"headway": line.headway, "capacity": junction.capacity(line), "trains": verdict.lines[name]}
                for name, line in junction.lines.items()
            },
            "busiest_circuits": [
                use._asdict() | {"occupation": round(use.seconds / junction.period, 3)}
                for use in verdict.circuits[:BUSIEST]
            ],
        }
    return summary | {"violations": [violation._asdict() for violation in verdict.violations]}


def with_bound(summary: Summary, upper_bound: float | None) -> Summary:
    optimal = upper_bound == summary["objective"]
    return summary | {
        "status": "optimal" if optimal else "feasible",
        "optimal": optimal,
        "upper_bound": plain(upper_bound),
    }


def as_text(summary: Summary) -> str:
    lines = [f"{'feasible' if summary['feasible'] else 'infeasible'}: objective {summary['objective']}"]
    if summary.get("upper_bound") is not None:
        lines[0] += ", optimal" if summary["optimal"] else f", upper bound {summary['upper_bound']}"
    if "categories" in summary:
        by_category = ", ".join(f"{name} {count}" for name, count in summary["categories"].items())
        flows = [
            [name, f"{own['headway']} s", own["capacity"], own["trains"]] for name, own in summary["lines"].items()
        ]
        busiest = [[use["circuit"], use["trains"], f"{use['occupation']:.0%}"] for use in summary["busiest_circuits"]]
        lines += [f"{summary['trains']} trains: {by_category}", ""]
        lines += [_table([["line", "headway", "capacity", "trains"], *flows]), ""]
        lines += [_table([["busiest circuits", "trains", "blocked"], *busiest])]
    return "\n".join(lines)


def comparison_as_text(cases: Sequence[Mapping[str, Any]]) -> str:
    categories = list(dict.fromkeys(name for case in cases for name in case["categories"]))
    rows = [
        [
            case["junction"] + (f" / {case['scenario']}" if case["scenario"] else ""),
            *(case["categories"].get(name, "-") for name in categories),
            case["trains"],
            case["objective"],
            "-" if case["upper_bound"] is None else case["upper_bound"],
            f"{case['change']:+g}",
            next((use["circuit"] for use in case["busiest_circuits"]), "-"),
        ]
        for case in cases
    ]
    return _table([["case", *categories, "trains", "objective", "bound", "change", "busiest"], *rows])


def _table(rows: Sequence[Sequence[object]]) -> str:
    cells = [list(map(str, row)) for row in rows]
    first, *others = (max(map(len, column)) for column in zip(*cells, strict=True))
    return "\n".join("  ".join([row[0].ljust(first), *map(str.rjust, row[1:], others)]) for row in cells)
