"""The figures of a comparison. Only feasible runs count towards a best, a mean or a win."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from math import inf
from statistics import fmean, stdev
from typing import Any

from gare.study.bench.results import BOUND, Record
from gare.study.compare.references import References
from gare.study.sets import natural_order
from gare.study.statistics import percent

Row = dict[str, Any]
AVERAGED = ("coverage_percent", "gap_to_best_percent", "gap_to_reference_percent", "gap_to_bound_percent")


@dataclass(slots=True)
class Contest:
    """All that was run on one instance."""

    set: str
    instance: str
    runs: defaultdict[str, list[Record]] = field(default_factory=lambda: defaultdict(list))  # by method
    bound: float | None = None
    reference: float | None = None

    def objectives(self, method: str) -> list[float]:
        return [run.objective for run in self.runs[method] if run.feasible and run.objective is not None]

    @property
    def best(self) -> float | None:
        return min((objective for method in self.runs for objective in self.objectives(method)), default=None)

    def standing(self, method: str) -> float:
        """The mean to the cent; with no feasible run, worse than any."""
        objectives = self.objectives(method)
        return round(fmean(objectives), 2) if objectives else inf

    def result(self, method: str, rivals: Iterable[str]) -> str | None:
        """Against the best of those rivals that ran this instance."""
        others = [self.standing(rival) for rival in rivals if rival != method and rival in self.runs]
        if not others or method not in self.runs:
            return None
        mine = self.standing(method)
        return "win" if mine < min(others) else "tie" if mine == min(others) else "loss"


class Comparison:
    def __init__(self, records: Sequence[Record], references: References | None, warn: Callable[[str], None]) -> None:
        self.methods = list(dict.fromkeys(record.method for record in records if record.method != BOUND))
        self.contests = _contests(records, references, warn)
        self.sets = list(dict.fromkeys(contest.set for contest in self.contests))

    def by_instance(self) -> list[Row]:
        return [
            self._row(contest, method) for contest in self.contests for method in self.methods if method in contest.runs
        ]

    def by_set(self) -> list[Row]:
        groups: defaultdict[tuple[str, str], list[Row]] = defaultdict(list)
        for row in self.by_instance():
            groups[row["set"], row["method"]].append(row)
        return [
            {
                "set": name,
                "method": method,
                "instances": len(rows),
                "solved": sum(row["feasible"] > 0 for row in rows),
                **{key: _mean(row[key] for row in rows) for key in ("best", "mean", *AVERAGED)},
                **_tally(row["result"] for row in rows),
            }
            for name in self.sets
            for method in self.methods
            if (rows := groups[name, method])
        ]

    def by_pair(self) -> list[Row]:
        rows = []
        for name in self.sets:
            for method, rival in combinations(self.methods, 2):
                tally = _tally(contest.result(method, [rival]) for contest in self.contests if contest.set == name)
                if any(tally.values()):
                    rows.append({"set": name, "method": method, "against": rival, **tally})
        return rows

    def _row(self, contest: Contest, method: str) -> Row:
        runs, objectives = contest.runs[method], contest.objectives(method)
        feasible = [run for run in runs if run.feasible]
        mean = fmean(objectives) if objectives else None
        return {
            "set": contest.set,
            "instance": contest.instance,
            "method": method,
            "runs": len(runs),
            "feasible": len(feasible),
            "best": round(min(objectives), 2) if objectives else None,
            "mean": _mean(objectives),
            "stdev": round(stdev(objectives), 2) if len(objectives) > 1 else None,
            "worst": round(max(objectives), 2) if objectives else None,
            "departures": _mean(run.departures for run in feasible),
            "coverage_percent": _mean(percent(run.departures or 0, run.total_departures or 0) for run in feasible),
            "seconds": _mean(run.seconds for run in runs),
            "gap_to_best_percent": gap(mean, contest.best, contest.best),
            "reference": contest.reference,
            "gap_to_reference_percent": gap(mean, contest.reference, contest.reference),
            "lower_bound": contest.bound,
            "gap_to_bound_percent": gap(mean, contest.bound, mean),
            "result": contest.result(method, self.methods),
        }


def gap(value: float | None, target: float | None, base: float | None) -> float | None:
    """How far above the target, as a percentage of the base."""
    if value is None or target is None or base is None:
        return None
    return 0.0 if abs(value - target) < 0.005 else percent(value - target, base)


def _contests(records: Sequence[Record], references: References | None, warn: Callable[[str], None]) -> list[Contest]:
    """Runs meet if their instances have the same name and contents, wherever they lay."""
    contests: dict[tuple[str, str | None], Contest] = {}
    versions: Counter[tuple[str, str]] = Counter()
    known = {(record.set, record.instance): record.fingerprint for record in records if record.fingerprint}
    for record in records:
        key = record.instance, record.fingerprint or known.get((record.set, record.instance)) or record.set
        if key not in contests:
            versions[record.set, record.instance] += 1
            name = record.instance
            if (version := versions[record.set, name]) > 1:
                name += f" ({version})"
                warn(f"{record.method} ran {record.instance} with other contents or parameters; it is shown as {name}")
            contests[key] = Contest(record.set, name, reference=references.value(record, warn) if references else None)
        contest = contests[key]
        if record.method != BOUND:
            contest.runs[record.method].append(record)
        elif record.objective is not None:
            contest.bound = max(contest.bound or 0.0, record.objective)
    if references and all(contest.reference is None for contest in contests.values()):
        warn("no reference value is for one of these instances")
    return sorted(contests.values(), key=lambda contest: (natural_order(contest.set), natural_order(contest.instance)))


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return round(fmean(known), 2) if known else None


def _tally(results: Iterable[str | None]) -> dict[str, int]:
    counts = Counter(results)
    return {"wins": counts["win"], "ties": counts["tie"], "losses": counts["loss"]}
