"""What a study asks of a junction: which lines run, and each category's weight and least share."""

from collections.abc import Mapping
from dataclasses import replace

from gare.errors import Fault, InputError
from gare.io.faults import Faults, shown, suggestion
from gare.io.schema import format_path, named, table, validated
from gare.saturation.io.junction import PRIORITIES
from gare.saturation.model import Junction, TrainCategory


def with_priorities(junction: Junction, weights: Mapping[str, float], min_shares: Mapping[str, float]) -> Junction:
    """The junction with these weights and least shares in place of its file's."""
    faults = Faults()
    for name in {**weights, **min_shares}:
        if name not in junction.categories:
            faults.add(Fault(f"{junction.name} has no category {shown(name)}{suggestion(name, junction.categories)}"))
    faults.raise_any()
    wanted = {
        name: {"weight": weights.get(name, float(old.weight)), "min_share": min_shares.get(name, float(old.min_share))}
        for name, old in junction.categories.items()
    }
    exact = validated(named(table(**PRIORITIES)), wanted, lambda path, cause: Fault(cause, column=format_path(path)))
    categories = {name: TrainCategory(name, **values) for name, values in exact.items()}
    if sum(category.min_share for category in categories.values()) > 1:
        raise InputError("the least shares add up to more than 1")
    return replace(junction, categories=categories)


def in_scenario(junction: Junction, scenario: str | None) -> Junction:
    """The junction with only the lines of one of its scenarios; with no scenario, all of them."""
    if scenario is not None and scenario not in junction.scenarios:
        known = ", ".join(junction.scenarios) or "none"
        raise InputError(f"{junction.name} has no scenario {shown(scenario)}; its scenarios are: {known}")
    return junction.with_lines(junction.lines if scenario is None else junction.scenarios[scenario])
