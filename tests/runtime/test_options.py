"""No command silently drops one of two values of an option."""

import pytest
import typer
from typer.testing import CliRunner

from gare import InputError
from gare.cli import challenge
from gare.cli.common import command_group
from gare.cli.verdicts import load_instance
from tests.support import INSTANCES, app, gare


def leaves(command, words=()):
    if not hasattr(command, "commands"):
        yield words, command
    for name, child in getattr(command, "commands", {}).items():
        yield from leaves(child, (*words, name))


COMMANDS = [*leaves(typer.main.get_command(app)), (("challengeSNCF",), typer.main.get_command(challenge.app))]


def spelled(parameter, name=None):
    value = "instances"  # which may be a name, a path or a table of gare compare
    if parameter.param_type_name == "argument":
        return [value]
    return [name or parameter.opts[0]] + ([] if parameter.is_flag else [value])


@pytest.mark.parametrize(("words", "command"), COMMANDS, ids=[" ".join(words) for words, _ in COMMANDS])
def test_each_option_counts_each_time_or_is_refused(words, command):
    needed = [word for parameter in command.params if parameter.required for word in spelled(parameter)]
    for option in (parameter for parameter in command.params if parameter.param_type_name == "option"):
        again = spelled(option, (option.secondary_opts or option.opts)[-1])
        arguments = [*needed, *([] if option.required else spelled(option)), *again]
        if option.multiple:
            assert len(command.make_context("gare", arguments).params[option.name]) == 2
        elif option.is_flag and not option.secondary_opts:
            assert command.make_context("gare", arguments).params[option.name] is True
        else:
            with pytest.raises(Exception, match=f"{option.opts[0]}.* is given 2 times"):
                command.make_context("gare", arguments)


def test_it_is_a_usage_error_and_nothing_is_written(tmp_path):
    done = gare("generate", "-o", tmp_path / "a", f"--output={tmp_path / 'b'}")
    assert (done.returncode, list(tmp_path.iterdir())) == (2, [])
    assert "--output / -o is given 2 times; give it once" in done.stderr


def test_a_flag_and_its_opposite():
    group = command_group("")

    @group.command()
    def only(quick: bool = True):
        print(quick)

    assert CliRunner().invoke(group, ["--no-quick"]).stdout == "False\n"
    assert CliRunner().invoke(group, ["--quick", "--no-quick"]).exit_code == 2


def test_set_takes_one_value_for_a_name():
    parameters = load_instance(INSTANCES / "tiny", ["uncovCost=5", "junCost=7", "uncovCost=5"]).parameters
    assert (parameters.uncovered_cost, parameters.junction_cost) == (5, 7)
    for other in ("uncovCost=6", "UNCOVCOST =6"):
        with pytest.raises(InputError, match="uncovCost is given twice"):
            load_instance(INSTANCES / "tiny", ["uncovCost=5", other])
