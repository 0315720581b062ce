"""The tiny instance and its plan as texts to change."""

from dataclasses import replace

import pytest

from gare import InputError, read_instance, read_plan
from tests.support import INSTANCES

TINY = read_instance(INSTANCES / "tiny")
PLAN = read_plan(INSTANCES / "tiny-plan.csv")
PLAN_TEXT = (INSTANCES / "tiny-plan.csv").read_text()
TEXTS = {file.name: file.read_text() for file in sorted((INSTANCES / "tiny").iterdir())}


def changed(*edits):
    """The tables after (table, old, new) edits."""
    texts = dict(TEXTS)
    for table, old, new in edits:
        assert old in texts[f"{table}.csv"]
        texts[f"{table}.csv"] = texts[f"{table}.csv"].replace(old, new, 1)
    return texts


def folder(path, texts=TEXTS):
    path.mkdir(exist_ok=True)
    for name, text in texts.items():
        (path / name).write_bytes(text.encode() if isinstance(text, str) else text)
    return path


def in_one_file(texts=TEXTS):
    stars = f"/{'*' * 46}/\n"
    return "".join(f"{stars}/******/{name}/******/\n{stars}{text}" for name, text in texts.items())


def is_tiny(instance):
    return replace(instance, name="tiny") == TINY


def faults(read, *arguments):
    with pytest.raises(InputError) as caught:
        read(*arguments)
    return caught.value.faults
