"""Living with OR-Tools, which fails to load beside some versions of highspy, and prints where results go."""

import os
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module


def load_ortools() -> bool:
    """Load it, or warn that the search must do without."""
    try:
        import_module("ortools.sat.python.cp_model")
    except Exception as error:  # a clash of shared libraries is an ImportError; one of protobuf's versions is not
        warnings.warn(f"OR-Tools cannot be loaded, so the search goes on without its proofs: {error}", stacklevel=1)
        return False
    return True


@contextmanager
def stdout_silenced() -> Iterator[None]:
    """Drop what compiled code prints, which does not go through `sys.stdout`."""
    with ExitStack() as restore:
        with suppress(OSError):  # stdout may be closed
            stdout = os.dup(1)
            restore.callback(os.close, stdout)
            restore.callback(os.dup2, stdout, 1)
            with open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), 1)
        yield
