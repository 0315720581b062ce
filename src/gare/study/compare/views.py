"""A comparison as tables, and as a plot."""

from typing import Any

from gare.study.compare.comparison import Comparison, Row
from gare.study.tables import Column, TitledTable

_COST = ",.0f"
_SET, _INSTANCE, _METHOD = Column("set", "set"), Column("instance", "instance"), Column("method", "method")
_BEST, _MEAN = Column("best", "best", _COST), Column("mean", "mean", _COST)
_COVERAGE = Column("coverage_percent", "covered %", ".1f")
_REFERENCE, _BOUND = Column("reference", "reference", _COST), Column("lower_bound", "bound", _COST)
_GAPS = (
    Column("gap_to_best_percent", "to best %", ".1f"),
    Column("gap_to_reference_percent", "to reference %", "+.1f"),
    Column("gap_to_bound_percent", "to bound %", ".1f"),
)
_TALLY = [Column(name, name, "d") for name in ("wins", "ties", "losses")]
_OPTIONAL = {_REFERENCE, _BOUND, *_GAPS[1:]}


def tables(comparison: Comparison) -> dict[str, TitledTable]:
    rows = comparison.by_instance()
    runs = [Column("runs", "runs", "d"), Column("feasible", "feasible", "d")]
    spread = [_BEST, _MEAN, Column("stdev", "st. dev.", _COST)]
    columns = [_SET, _INSTANCE, _METHOD, *runs, *spread, _COVERAGE, Column("seconds", "seconds", ".1f")]
    counts = [Column("instances", "instances", "d"), Column("solved", "solved", "d")]
    return {
        "instances": _table("By instance", [*columns, _GAPS[0], _REFERENCE, _GAPS[1], _BOUND, _GAPS[2]], rows),
        "means": _side_by_side(comparison, rows),
        "sets": _table(
            "By set", [_SET, _METHOD, *counts, _BEST, _MEAN, _COVERAGE, *_GAPS, *_TALLY], comparison.by_set()
        ),
        "pairs": _table("Head to head", [_SET, _METHOD, Column("against", "against"), *_TALLY], comparison.by_pair()),
    }


def figure(comparison: Comparison) -> Any:
    """For each instance and method, the mean objective, with a bar from the best run to the worst, and the coverage."""
    from plotly.colors import qualitative
    from plotly.subplots import make_subplots

    from gare.io.figures import label

    drawn = make_subplots(rows=2, cols=1, shared_xaxes=True, vertical_spacing=0.05)
    places = {(contest.set, contest.instance): place for place, contest in enumerate(comparison.contests)}
    solved = [row for row in comparison.by_instance() if row["feasible"]]
    for number, method in enumerate(comparison.methods):
        rows = [row for row in solved if row["method"] == method]
        shift = 0.6 * ((number + 0.5) / len(comparison.methods) - 0.5)
        shared = {
            "x": [places[row["set"], row["instance"]] + shift for row in rows],
            "text": [label(row["instance"]) for row in rows],
            "hovertemplate": "%{text}: %{y:,.1f}",
            "name": label(method),
            "legendgroup": str(number),
            "mode": "markers",
            "marker": {"size": 9, "color": qualitative.Safe[number % len(qualitative.Safe)]},
        }
        spread = {
            "array": [row["worst"] - row["mean"] for row in rows],
            "arrayminus": [row["mean"] - row["best"] for row in rows],
        }
        drawn.add_scatter(y=[row["mean"] for row in rows], error_y=spread, row=1, col=1, **shared)
        drawn.add_scatter(y=[row["coverage_percent"] for row in rows], showlegend=False, row=2, col=1, **shared)
    for key, name, symbol in (
        ("lower_bound", "lower bound", "line-ew-open"),
        ("reference", "reference", "x-thin-open"),
    ):
        if marks := {places[row["set"], row["instance"]]: row[key] for row in solved if row[key] is not None}:
            marker = {"symbol": symbol, "size": 16, "color": "black"}
            drawn.add_scatter(
                x=list(marks), y=list(marks.values()), name=name, mode="markers", marker=marker, row=1, col=1
            )
    has_zero = any(row["best"] <= 0 for row in solved)  # which a logarithmic axis would hide
    drawn.update_yaxes(title="objective (mean, best to worst)", type="linear" if has_zero else "log", row=1)
    drawn.update_yaxes(title="departures covered (%)", range=[-3, 103], row=2)
    drawn.update_xaxes(
        tickvals=list(places.values()), ticktext=[label("/".join(place)) for place in places], zeroline=False
    )
    return drawn


def _side_by_side(comparison: Comparison, rows: list[Row]) -> TitledTable:
    wide: dict[tuple[str, str], Row] = {}
    for row in rows:
        shared = {key: row[key] for key in ("set", "instance", "reference", "lower_bound")}
        wide.setdefault((row["set"], row["instance"]), shared)[f"mean of {row['method']}"] = row["mean"]
    methods = [Column(f"mean of {method}", method, _COST) for method in comparison.methods]
    return _table("Mean objective", [_SET, _INSTANCE, *methods, _REFERENCE, _BOUND], list(wide.values()))


def _table(title: str, columns: list[Column], rows: list[Row]) -> TitledTable:
    """Without the columns of references and bounds, where there are none."""
    filled = [c for c in columns if c not in _OPTIONAL or any(row[c.key] is not None for row in rows)]
    return TitledTable(title, filled, rows)
