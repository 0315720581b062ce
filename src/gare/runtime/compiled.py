"""Which build runs. `GARE_INTERPRETED=1` picks the plain sources, where Python checks every index."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import find_spec, spec_from_file_location
from types import ModuleType

CORE = "gare._core"
# The compiled modules of these packages are one extension, the core.
JOINED = ("gare.solver.", "gare.replanning.", "gare.runtime.")


def _file(name: str, path: Sequence[str] | None, suffix: str) -> str | None:
    """Of a module that is being looked for."""
    file = os.path.join(path[0], name.rpartition(".")[2] + suffix) if path else ""
    return file if os.path.isfile(file) else None


class _SourceFinder:
    """Finds the `.py` of one of our modules ahead of the extension beside it."""

    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        source = name.startswith("gare.") and _file(name, path, ".py")
        return spec_from_file_location(name, source) if source else None


class _CoreFinder:
    """Serves a module from the core, if it was joined into that."""

    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        is_joined = name.startswith(JOINED) and _file(name, path, ".pxd") and find_spec(CORE)
        return ModuleSpec(name, self) if is_joined else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        """A plain one will do."""

    def exec_module(self, module: ModuleType) -> None:
        core = import_module(CORE)
        vars(module).update({name: getattr(core, name) for name in core.EXPORTS[module.__name__]})


def is_compiled() -> bool:
    """Whether the hot loops run as machine code. The build compiles all of them or none."""
    return not isinstance(import_module("gare.runtime.rng").__loader__, SourceFileLoader)


sys.meta_path.insert(0, _SourceFinder if os.environ.get("GARE_INTERPRETED") == "1" else _CoreFinder())
