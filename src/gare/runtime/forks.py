"""Work done in a forked copy of this process, which sees all that the parent holds at no cost."""

import os
import pickle
import signal
import traceback
import warnings
from collections.abc import Callable
from typing import Generic, TypeVar

T = TypeVar("T")
CAN_FORK = hasattr(os, "fork")


class Fork(Generic[T]):
    """Starts `work` at once. The work should be short, or watch `os.getppid`, so as not to outlive a killed parent."""

    def __init__(self, work: Callable[[], T]) -> None:
        reading, writing = os.pipe()
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # the child takes no lock
            self.pid = os.fork()
        if self.pid == 0:
            try:
                os.close(reading)
                with open(writing, "wb") as pipe:
                    pickle.dump(work(), pipe, pickle.HIGHEST_PROTOCOL)
            except BrokenPipeError:
                pass
            except Exception:
                traceback.print_exc()
            finally:
                os._exit(0)
        os.close(writing)
        self.pipe = open(reading, "rb")

    def result(self) -> T | None:
        """Wait for it. None if the copy died."""
        try:
            result: T = pickle.loads(self.pipe.read())
        except (EOFError, pickle.UnpicklingError):
            return None
        return result

    def close(self) -> None:
        self.pipe.close()
        os.kill(self.pid, signal.SIGKILL)
        os.waitpid(self.pid, 0)
