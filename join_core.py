"""Join the station solver's compiled modules into one, the *core*, for `setup.py` to compile.

A call from one extension into another goes through a pointer. Within one, the C compiler sees both sides, inlines the
small methods, and folds the constants. `gare.runtime.compiled` serves each module from the core under its own name.
The modules come to share one namespace, so their `.pxd` files need no `cimport`.
"""

import ast
import re
from collections.abc import Iterator
from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path

CIMPORT = re.compile(r"^(from \S+ )?cimport .*\n", re.MULTILINE)
CONSTANTS = re.compile(r"^cdef (int|long long|double) ([A-Z_]+(?:, [A-Z_]+)*)\n", re.MULTILINE)
CLASS = re.compile(r"^cdef class (\w+).*\n((?: .*\n)*)", re.MULTILINE)
ARRAY = re.compile(r"(\w+)\[(.+)\]$", re.MULTILINE)


class Part(ast.NodeTransformer):
    """One module. The constants that its `.pxd` declares are replaced by their values, cast to the declared types."""

    def __init__(self, name: str, path: Path) -> None:
        self.name = name
        self.values = {key: value for key, value in vars(import_module(name)).items() if not key.startswith("__")}
        self.statements = ast.parse(path.with_suffix(".py").read_text(encoding="utf-8")).body
        declarations = path.read_text(encoding="utf-8")
        found = CONSTANTS.findall(declarations)
        self.constants = {key: c_type.replace(" ", "") for c_type, keys in found for key in keys.split(", ")}
        self._check_arrays(declarations)
        declarations = ARRAY.sub(lambda array: f"{array[1]}[{self._size(array[2])}]", declarations)
        self.declarations = CONSTANTS.sub("", CIMPORT.sub("", declarations))

    def _size(self, expression: str) -> int:
        return eval(expression, dict(self.values))

    def _check_arrays(self, declarations: str) -> None:
        """Compiled code checks no index. So an array's size is a constant, and its class fills just that many cells."""
        classes = {each.name: each for each in self.statements if isinstance(each, ast.ClassDef)}
        for owner, members in CLASS.findall(declarations):
            for array, size in ARRAY.findall(members):
                filling = re.search(rf"self\.{array} = \[.+\] \* (.+)", ast.unparse(classes[owner]))
                if size.isdigit() or not filling or filling[1].strip("()") != size:
                    raise ValueError(f"{self.name}: {owner}.{array} needs one named size, in the .py and in the .pxd")

    def visit_BinOp(self, node: ast.BinOp) -> ast.expr:
        """Cython fills an array in place only if the length of `[0] * SIZE` is a plain number."""
        names = {name.id for name in ast.walk(node.right) if isinstance(name, ast.Name)}
        if isinstance(node.left, ast.List) and isinstance(node.op, ast.Mult) and names <= self.constants.keys():
            node.right = ast.Constant(self._size(ast.unparse(node.right)))
        return self.generic_visit(node)

    def visit_Name(self, node: ast.Name) -> ast.expr:
        if node.id not in self.constants:
            return node
        return ast.parse(f"cython.cast(cython.{self.constants[node.id]}, {self.values[node.id]!r})", mode="eval").body

    def imported(self) -> list[str | None]:
        return [statement.module for statement in self.statements if isinstance(statement, ast.ImportFrom)]

    def exports(self) -> list[str]:
        names = (name for statement in self.statements for name in _defined(statement))
        return [name for name in names if not name.startswith("_") and name not in self.constants]

    def source(self, joined: set[str]) -> Iterator[str]:
        """Without its imports from the other parts, nor those for annotations alone, which could import the core."""
        used = {name for statement in self.statements for name in _names_run(statement)}
        for statement in self.statements:
            if isinstance(statement, ast.ImportFrom):
                if statement.module in joined or used.isdisjoint(name.name for name in statement.names):
                    continue
            if self.constants.keys().isdisjoint(_defined(statement)):
                yield ast.unparse(self.visit(statement))


def join(modules: dict[str, Path], target: Path) -> None:
    """Write the core's `.py` to `target`, and its `.pxd` beside it. `modules` gives each one's `.pxd`, by its name."""
    parts = {name: Part(name, path) for name, path in modules.items()}
    needs = {name: [other for other in part.imported() if other in parts] for name, part in parts.items()}
    ordered = [parts[name] for name in TopologicalSorter(needs).static_order()]
    _refuse_clashes(ordered)
    lines = ["from __future__ import annotations", "import cython"]
    lines += [statement for part in ordered for statement in part.source(set(parts))]
    lines.append(f"EXPORTS = { ({part.name: part.exports() for part in ordered})!r}")
    _update(target, "\n".join(lines) + "\n")
    _update(target.with_suffix(".pxd"), "cimport cython\n" + "".join(part.declarations for part in ordered))


def _defined(statement: ast.stmt) -> list[str]:
    if isinstance(statement, ast.ClassDef | ast.FunctionDef):
        return [statement.name]
    names = (node for node in ast.walk(statement) if isinstance(node, ast.Name))
    return [name.id for name in names if isinstance(name.ctx, ast.Store) and isinstance(statement, ast.Assign)]


def _names_run(node: ast.AST) -> Iterator[str]:
    """The names in it, but for those in annotations."""
    if isinstance(node, ast.Name):
        yield node.id
    annotations = getattr(node, "annotation", None), getattr(node, "returns", None)
    for child in ast.iter_child_nodes(node):
        if child not in annotations:
            yield from _names_run(child)


def _refuse_clashes(parts: list[Part]) -> None:
    """The parts come to share one namespace."""
    owners: dict[str, Part] = {}
    for part in parts:
        for name in part.values.keys() - part.constants.keys():
            owner = owners.setdefault(name, part)
            if owner.values[name] != part.values[name]:
                raise ValueError(f"{name} means one thing in {owner.name} and another in {part.name}: rename one")


def _update(path: Path, text: str) -> None:
    """A file that is as it should be keeps its date, so that Cython need not translate it again."""
    if not path.exists() or path.read_text(encoding="utf-8") != text:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
