"""The build joins the solver's compiled modules into one."""

import sys
from types import SimpleNamespace

import pytest

from gare.runtime.compiled import CORE, is_compiled
from gare.solver.costs.term import Term
from join_core import join


@pytest.fixture
def joined(tmp_path, monkeypatch):
    """Joins modules, each given as its source and its declarations. Returns the core's names and its declarations."""
    monkeypatch.syspath_prepend(tmp_path)
    cython = SimpleNamespace(int=int, longlong=int, double=float, cast=lambda kind, value: kind(value))
    monkeypatch.setitem(sys.modules, "cython", cython)

    def run(**modules):
        for name, (source, declarations) in modules.items():
            (tmp_path / f"{name}.py").write_text(source)
            (tmp_path / f"{name}.pxd").write_text(f"cimport cython\n{declarations}")
        target, names = tmp_path / "build" / "core.py", {}
        try:
            join({name: tmp_path / f"{name}.pxd" for name in modules}, target)
        finally:
            for name in modules:
                sys.modules.pop(name, None)
        exec(target.read_text(), names)
        return names, target.with_suffix(".pxd").read_text()

    return run


def test_a_base_class_comes_first_and_each_module_keeps_its_own_constants(joined):
    names, declarations = joined(
        child=(
            "from parent import Base\nDRAWS = 2\nclass Child(Base):\n    def own(self): return DRAWS\n",
            "from parent cimport Base\ncdef long long DRAWS\ncdef class Child(Base):\n    pass\n",
        ),
        parent=(
            "DRAWS = 5\nclass Base:\n    def draws(self): return DRAWS\n",
            "cdef int DRAWS\ncdef class Base:\n    pass\n",
        ),
    )
    assert (names["Child"]().draws(), names["Child"]().own()) == (5, 2)
    assert names["EXPORTS"] == {"parent": ["Base"], "child": ["Child"]}
    assert declarations == "cimport cython\ncdef class Base:\n    pass\ncdef class Child(Base):\n    pass\n"


def test_an_import_for_annotations_alone_is_left_out(joined):
    source = "from decimal import Decimal\nfrom math import pi\ndef half(of: Decimal) -> Decimal: return pi / 2\n"
    names, _ = joined(only=(source, ""))
    assert "Decimal" not in names and names["half"](None) == names["pi"] / 2


def test_two_meanings_of_one_name_stop_the_build(joined):
    with pytest.raises(ValueError, match="_helper means one thing in one and another in other"):
        joined(one=("def _helper(): return 1\n", ""), other=("def _helper(): return 2\n", ""))


ROW = "SIZE = 4\nOTHER = 5\nclass Row:\n    def __init__(self):\n        self.cells = [0] * ({})\n"
ROW_DECLARED = "cdef int SIZE, OTHER\ncdef class Row:\n    cdef int cells[{}]\n"


def test_an_array_gets_its_size_from_a_constant(joined):
    names, declarations = joined(row=(ROW.format("SIZE + 1"), ROW_DECLARED.format("SIZE + 1")))
    assert len(names["Row"]().cells) == 5
    assert "cdef int cells[5]" in declarations


@pytest.mark.parametrize(("filled", "declared"), [("SIZE", "OTHER"), ("SIZE", "4"), ("4", "4"), ("4", "SIZE")])
def test_an_array_whose_size_is_not_tied_to_one_constant_stops_the_build(joined, filled, declared):
    with pytest.raises(ValueError, match=r"Row\.cells needs one named size"):
        joined(row=(ROW.format(filled), ROW_DECLARED.format(declared)))


@pytest.mark.skipif(not is_compiled(), reason="the core is not compiled")
def test_the_core_was_compiled_with_its_declarations():
    """If Cython does not find them, it builds a core that works, but is forty times as slow."""
    assert Term.__module__ == CORE
    assert not hasattr(Term("any", 1.0), "__dict__")
