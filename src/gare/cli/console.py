"""Standard output and error whose reader may leave, as `head` does, or whose terminal may close."""

import errno
import io
import sys
from typing import Any, TextIO

from gare.errors import Fault, InputError
from gare.runtime.signals import waiting_on_a_pipe

_READER_GONE = (errno.EPIPE, errno.EIO, errno.ECONNRESET)


class _Outlet(io.FileIO):
    """After a write has failed, the rest is dropped. Only a result that somebody still waits for is an error."""

    broken = False

    def write(self, data: Any, /) -> int:
        try:
            with waiting_on_a_pipe():
                return len(data) if self.broken else super().write(data)
        except OSError as error:
            self.broken = True
            if self.fileno() == 1 and error.errno not in _READER_GONE:
                raise InputError(Fault(f"cannot be written: {error.strerror}", "standard output")) from None
            return len(data)


def protect_console() -> None:
    """From here on, no message stops a command, and any name prints in any locale."""
    stdout, stderr = sys.stdout, sys.stderr
    if isinstance(stdout, io.TextIOWrapper) and stdout == sys.__stdout__:
        sys.stdout = _protected(stdout)
    if isinstance(stderr, io.TextIOWrapper) and stderr == sys.__stderr__:
        sys.stderr = _protected(stderr)
    # A closed one is None, and `print` would send what is meant for stderr to stdout.
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()


def _protected(stream: TextIO) -> TextIO:
    outlet = io.BufferedWriter(_Outlet(stream.fileno(), "w", closefd=False))
    return io.TextIOWrapper(outlet, stream.encoding, "backslashreplace", line_buffering=True)
