"""Which build runs. `GARE_INTERPRETED=1` picks the plain sources, where Python checks every index."""

import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, SourceFileLoader
from importlib.util import spec_from_file_location
from types import ModuleType


class _SourceFinder:
    """Finds the `.py` of one of our modules ahead of the extension beside it."""

    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        if name.startswith("gare.") and path:
            source = os.path.join(path[0], name.rpartition(".")[2] + ".py")
            if os.path.isfile(source):
                return spec_from_file_location(name, source)
        return None


def is_compiled() -> bool:
    """Whether the hot loops run as machine code. The build compiles all of them or none."""
    return not isinstance(import_module("gare.runtime.rng").__loader__, SourceFileLoader)


if os.environ.get("GARE_INTERPRETED") == "1":
    sys.meta_path.insert(0, _SourceFinder)
