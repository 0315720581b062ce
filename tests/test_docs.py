"""The examples of the manual and of the help are run, in order, in a scratch folder that holds `instances`.

Of an `sh` block, the lines that call gare are run. A `console` or `text` block is for what needs outside data.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from typer.main import get_command
from typer.testing import CliRunner

from gare.cli import challenge
from tests.support import INSTANCES, ROOT, app

BLOCK = re.compile(r"^ *```(sh|python)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
PAGES = [
    page for page in (ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))) if BLOCK.search(page.read_text("utf-8"))
]

# These use all the time that they are given. The other commands end early on the bundled examples.
SEARCH = re.compile(r"challengeSNCF|gare (solve|replan|bench|bound|saturate solve|saturate compare)\b")
SECONDS = 0.5
LIBRARY_SECONDS = 2


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    shutil.copytree(INSTANCES, tmp_path / "instances")
    monkeypatch.chdir(tmp_path)


def commands_in(block):
    for line in map(str.strip, block.replace("\\\n", " ").splitlines()):
        line = re.sub(r"^\./run\.sh +(?=-(t|p|o|s|name)\b)|^\./run\.sh +challengeSNCF ", "challengeSNCF ", line)
        line = re.sub(r"^\./run\.sh +(?! |#|test\b|lint\b)", "gare ", line)
        if line.startswith(("gare ", "challengeSNCF ")):
            yield line


def shortened(command):
    if not (search := SEARCH.match(command)):
        return command
    command, limits = re.subn(r" (-t|--time-limit|--bound-time) [\d.]+", rf" \1 {SECONDS}", command)
    return (
        command if limits or "--iterations" in command else command.replace(search[0], f"{search[0]} -t {SECONDS}", 1)
    )


def first_line_of_server(line):
    """It would run until it is stopped. `true` stands in for the browser."""
    environment = os.environ | {"BROWSER": "true"}
    with subprocess.Popen(
        shlex.split(line, comments=True), stdout=subprocess.PIPE, env=environment, text=True
    ) as server:
        try:
            return server.stdout.readline()
        finally:
            server.kill()


def run(command):
    program, arguments = shortened(command).split(maxsplit=1)
    module = "gare" if program == "gare" else "gare.cli.challenge"
    line = f"{shlex.quote(sys.executable)} -m {module} {arguments}"
    if arguments.startswith("periodic edit "):
        assert first_line_of_server(line).startswith("http://127.0.0.1:"), command
        return
    done = subprocess.run(line, shell=True, capture_output=True, text=True, check=False)
    assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_of_a_page_run(page):
    names = {"__name__": "__main__"}
    for language, block in BLOCK.findall(page.read_text("utf-8")):
        if language == "python":
            script = re.sub(r"time_limit=[\d.]+", f"time_limit={LIBRARY_SECONDS}", block)
            exec(compile(script, page.name, "exec"), names)
        else:
            for command in commands_in(block):
                run(command)


def test_the_lines_that_are_run():
    block = """pip install .
./run.sh  # the example
./run.sh test -k docs
./run.sh check a \\\nb
./run.sh -t 600 -p a -o b
gare solve a -o b
"""
    assert [" ".join(shortened(command).split()) for command in commands_in(block)] == [
        "gare check a b",
        f"challengeSNCF -t {SECONDS} -p a -o b",
        f"gare solve -t {SECONDS} a -o b",
    ]


def every_command(command, words=()):
    yield words
    for name, below in getattr(command, "commands", {}).items():
        yield from every_command(below, (*words, name))


def example_in_help(program, words=()):
    """As a user would copy it from the terminal."""
    text = CliRunner().invoke(program, [*words, "--help"]).output
    assert "Example:" in text, words
    (example,) = commands_in(text.partition("Example:")[2].partition("\n\n")[0])
    return example


def test_every_help_has_an_example_that_runs():
    assert example_in_help(challenge.app).startswith("challengeSNCF ")
    examples = {words: example_in_help(app, words) for words in every_command(get_command(app))}
    assert all(example.startswith(" ".join(("gare", *words))) for words, example in examples.items())
    for example in dict.fromkeys(examples.values()):
        run(example)
