"""Telling what differs between two plans, on a terminal and in JSON."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING

from gare.cli.listing import counted, some_of
from gare.cli.verdicts import money, verdict_json
from gare.io.times import format_duration, format_period, format_time

if TYPE_CHECKING:
    from gare.checker import Verdict
    from gare.replanning.difference import ChangedTrain, Difference, KnockOn, Outline, PlatformCall, Wait

MAX_TRAINS = 100  # printed

_HEADER = ("train", "", "arrival", "platform", "stay", "departure", "platform", "stay", "what differs")
_TOTALS = ("feasible", "objective", "departures", "trains", "summary", "costs")


def difference_json(difference: Difference) -> dict[str, object]:
    return {
        "trains": [_train_json(each) for each in difference.trains],
        "lost": difference.lost._asdict(),
        "won": difference.won._asdict(),
        "cancelled": difference.cancelled._asdict(),
        "knock_on": [_knock_on_json(each) for each in difference.knock_on],
        "knock_on_seconds": difference.knock_on_seconds,
        "before": _totals_json(difference.before),
        "after": _totals_json(difference.after),
    }


def print_difference(difference: Difference) -> None:
    trains = difference.trains
    print(f"{counted(len(trains), 'train')} changed" if trains else "no train changed")
    if trains:
        _print_columns([_HEADER, *(row for each in trains[:MAX_TRAINS] for row in _rows(each))])
    if len(trains) > MAX_TRAINS:
        print(f"  and {len(trains) - MAX_TRAINS:,} more; --json lists them all")
    for word, covered in (("cancelled", difference.cancelled), ("lost", difference.lost), ("won", difference.won)):
        for noun, names in (("departure", covered.departures), ("train", covered.trains)):
            if names:
                print(f"{counted(len(names), noun)} {word}: {some_of(names)}")
    _print_knock_on(difference)
    _print_totals(difference.before, difference.after)


def _print_knock_on(difference: Difference) -> None:
    if late := difference.knock_on:
        print(
            f"knock-on delay: {format_duration(difference.knock_on_seconds)} in all, to {counted(len(late), 'train')}"
        )
        _print_columns(
            [
                (each.id, f"+{format_duration(each.seconds)}", f"to {format_time(each.time)}")
                for each in late[:MAX_TRAINS]
            ]
        )
    if len(late) > MAX_TRAINS:
        print(f"  and {len(late) - MAX_TRAINS:,} more; --json lists them all")


def _knock_on_json(late: KnockOn) -> dict[str, object]:
    return {
        "id": late.id,
        "expected": format_time(late.expected),
        "time": format_time(late.time),
        "seconds": late.seconds,
    }


def _train_json(changed: ChangedTrain) -> dict[str, object]:
    return {
        "train": changed.train,
        "time": format_time(changed.time),
        "what": changed.what,
        "before": changed.before and _outline_json(changed.before),
        "after": changed.after and _outline_json(changed.after),
    }


def _outline_json(outline: Outline) -> dict[str, object]:
    return {
        "arrival": outline.arrival and _timed_json(outline.arrival),
        "departure": outline.departure and _timed_json(outline.departure),
        "stops": [_timed_json(stop) for stop in outline.stops],
    }


def _timed_json(stay: PlatformCall | Wait) -> dict[str, object]:
    return {key: format_time(value) if isinstance(value, int) else value for key, value in stay._asdict().items()}


def _totals_json(verdict: Verdict) -> dict[str, object]:
    whole = verdict_json(verdict)
    return {key: whole[key] for key in _TOTALS}


def _rows(changed: ChangedTrain) -> Iterator[tuple[str, ...]]:
    yield changed.train, "was", *_cells(changed.before), ", ".join(changed.what)
    yield "", "now", *_cells(changed.after), ""


def _cells(outline: Outline | None) -> Iterator[str]:
    for call in (outline.arrival, outline.departure) if outline else (None, None):
        yield from (call.id, call.platform, format_period(call.begin, call.end)) if call else ("-", "", "")


def _print_columns(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  " + "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def _print_totals(before: Verdict, after: Verdict) -> None:
    nothing = Fraction(0)
    costs = [(t, before.costs.get(t, nothing), after.costs.get(t, nothing)) for t in before.costs | after.costs]
    told = (before.summary.told(), after.summary.told()) if after.is_operating else ({}, {})
    rows = [
        ("", "before", "after", ""),
        ("plan", *("feasible" if verdict.feasible else "infeasible" for verdict in (before, after)), ""),
        *((name, told[0][name], told[1][name], "") for name in told[0]),
        ("departures", f"{before.departures:,}", f"{after.departures:,}", ""),
        ("trains", f"{before.trains:,}", f"{after.trains:,}", ""),
    ]
    for term, was, now in (*costs, ("objective", before.objective, after.objective)):
        rows.append((term, money(was), money(now), "" if was == now else "+" * (now > was) + money(now - was)))
    width = max(12, *(len(name) for name, *_ in rows))
    for name, *figures in rows:
        print(f"  {name:<{width}}{''.join(f'{figure:>16}' for figure in figures)}".rstrip())
