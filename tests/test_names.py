"""A name that is searched for leads to one class."""

import ast
from collections import Counter

from tests.support import ROOT


def test_no_two_classes_share_a_name():
    nodes = (node for path in (ROOT / "src").rglob("*.py") for node in ast.walk(ast.parse(path.read_text("utf-8"))))
    names = Counter(node.name for node in nodes if isinstance(node, ast.ClassDef))
    assert names and [name for name, count in names.items() if count > 1] == []
