"""What the commands share: options, output and exit statuses."""

import math
import os
import sys
import warnings
from collections import Counter
from collections.abc import Callable, Mapping
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from gare.cli.console import protect_console
from gare.errors import InputError
from gare.runtime.compiled import is_compiled

INFEASIBLE = 1
BAD_INPUT = 2


def _positive(seconds: float | None) -> float | None:
    if seconds is not None and not 0 < seconds < math.inf:
        raise typer.BadParameter("a time limit is a positive number of seconds")
    return seconds


TIME_LIMIT = typer.Option("--time-limit", "-t", metavar="SECONDS", callback=_positive, help="Wall-clock limit.")
TimeLimit = Annotated[float, TIME_LIMIT]
Seed = Annotated[int, typer.Option("--seed", "-s", help="Seed of the random choices.")]
Workers = Annotated[int | None, typer.Option("--workers", min=1, max=256, help="Workers.  [default: one a core]")]
StationWorkers = Annotated[
    int | None, typer.Option("--workers", min=1, max=256, help="Workers.  [default: one a core, up to 4]")
]
Iterations = Annotated[int | None, typer.Option(min=0, help="Steps of the search; with a seed, repeatable.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]


def strict_option(default: str) -> Any:
    meaning = f"Make only plans that check --strict accepts.  [default: {default}]"
    return typer.Option("--strict/--no-strict", show_default=False, help=meaning)


class _OnceEach(TyperCommand):
    """Refuses an option that is given twice, where typer would silently keep the last."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        *_, given = self.make_parser(ctx).parse_args(list(args))
        for option, count in Counter[Any](given).items():
            if count > 1 and not option.multiple and (option.secondary_opts or not option.is_flag):
                ctx.fail(f"{' / '.join([*option.opts, *option.secondary_opts])} is given {count} times; give it once")
        return super().parse_args(ctx, args)


class _Commands(typer.Typer):
    def command(self, *arguments: Any, **options: Any) -> Any:
        return super().command(*arguments, cls=_OnceEach, **options)


def command_group(description: str) -> typer.Typer:
    """Plain help, because importing rich for it would double the start-up time."""
    return _Commands(
        help=description,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )


def run(command: Callable[[], object]) -> None:
    """Run a command, turning bad input into messages and exit status 2."""
    protect_console()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # idle, NumPy's threads would spin on the workers' cores
    warnings.showwarning = lambda message, *_, **__: warn(str(message))
    try:
        command()
    except InputError as error:
        for fault in error.faults:
            print(f"error: {fault}", file=sys.stderr)
        sys.exit(BAD_INPUT)
    except ImportError as error:
        print(f"error: this command needs a library that cannot be loaded: {error}", file=sys.stderr)
        sys.exit(BAD_INPUT)


def warn(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)


def warn_if_interpreted() -> None:
    if not is_compiled():
        warn("the core is not compiled, so the solver is running slowly; install a C compiler and reinstall gare")


def print_json(result: Mapping[str, object]) -> None:
    """Valid in any locale: outside UTF-8, what is not ASCII is escaped."""
    import json

    import orjson

    try:
        text = orjson.dumps(result, option=orjson.OPT_INDENT_2).decode()
    except orjson.JSONEncodeError:  # a file's name that is not text, or an integer beyond 64 bits
        text = json.dumps(result, indent=2)
    print(text if text.isascii() or sys.stdout.encoding == "utf-8" else json.dumps(json.loads(text), indent=2))
