"""Living with OR-Tools, which fails to load beside some versions of highspy."""

import warnings
from importlib import import_module


def load_ortools() -> bool:
    """Load it, or warn that the search must do without."""
    try:
        import_module("ortools.sat.python.cp_model")
    except Exception as error:  # a clash of shared libraries is an ImportError; one of protobuf's versions is not
        warnings.warn(f"OR-Tools cannot be loaded, so the search goes on without its proofs: {error}", stacklevel=1)
        return False
    return True
