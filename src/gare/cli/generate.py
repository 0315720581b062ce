"""`gare generate`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from gare.cli.common import AsJson, Seed, print_json, warn
from gare.errors import InputError


def _share(name: str, meaning: str) -> Any:
    return typer.Option(name, metavar="SHARE", help=f"{meaning}, from 0 to 1.")


def generate(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The instance's folder.")],
    preset: Annotated[
        str, typer.Option(metavar="NAME", help="small, day, synthetic-1 to synthetic-12, or largest.")
    ] = "day",
    seed: Seed = 0,
    days: Annotated[int | None, typer.Option(help="Days; alone, it keeps the preset's daily traffic.")] = None,
    departures: Annotated[int | None, typer.Option(help="Departures in all, and as many arrivals.")] = None,
    layout: Annotated[str | None, typer.Option(metavar="terminal|through", help="The kind of station.")] = None,
    categories: Annotated[int | None, typer.Option(help="Categories of rolling stock.")] = None,
    joint: Annotated[float | None, _share("--joint", "Arrivals that are part of a joint")] = None,
    linked: Annotated[float | None, _share("--linked", "Arrivals to link, where a unit is due back")] = None,
    reuses: Annotated[float | None, _share("--reuses", "Arrivals with a reuse")] = None,
    imposed: Annotated[float | None, _share("--imposed", "Foreign trains for each arrival")] = None,
    force: Annotated[bool, typer.Option("--force", help="Write into a folder that is not empty.")] = False,
    as_json: AsJson = False,
) -> None:
    """Make a realistic instance in the official format.

    The options change the preset. The same options and seed give the same files.

    Example: gare generate -o week --preset synthetic-2 --seed 3
    """
    from dataclasses import replace

    from gare.builder.folder import write_tables
    from gare.io.instance_file.writing import format_instance
    from gare.study import generator
    from gare.study.generator.recipe import StationKind

    if preset not in generator.PRESETS:
        raise InputError(f"there is no preset {preset!r}: choose among {', '.join(generator.PRESETS)}")
    if layout is not None and layout not in list(StationKind):
        raise InputError(f"there is no layout {layout!r}: choose {' or '.join(StationKind)}")
    if not force and output.is_dir() and any(output.iterdir()):
        raise InputError(f"{output}: the folder is not empty; --force replaces the instance in it")
    recipe = generator.PRESETS[preset]
    if days is not None and departures is None:
        departures = max(1, recipe.departures * days // recipe.days)
    changes: dict[str, Any] = {
        "days": days,
        "departures": departures,
        "layout": layout and StationKind(layout),
        "categories": categories,
        "joint_share": joint,
        "linked_share": linked,
        "reuse_share": reuses,
        "imposed_share": imposed,
    }
    recipe = replace(recipe, **{name: value for name, value in changes.items() if value is not None})
    instance = generator.generate(recipe, seed, output.name)
    for warning in write_tables(output, format_instance(instance)):
        warn(warning)
    counts = {
        "days": recipe.days,
        "arrivals": len(instance.arrivals),
        "departures": len(instance.departures),
        "initial_trains": len(instance.initial_trains),
    }
    if as_json:
        print_json({"instance": str(output), "preset": preset, "seed": seed, **counts})
    else:
        print(f"{output}: " + ", ".join(f"{name.replace('_', ' ')} {count}" for name, count in counts.items()))
