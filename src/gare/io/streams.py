"""Outputs that are written to and never replaced: `-`, open descriptors, pipes and devices."""

import os
import re
import sys
from contextlib import suppress
from pathlib import Path

from gare.runtime.signals import waiting_on_a_pipe

STDOUT = 1

_STANDARD = {"-": STDOUT, "/dev/stdout": STDOUT, "/dev/stderr": 2}


def is_stream(path: str | Path) -> bool:
    return descriptor_of(path) is not None or Path(path).is_char_device() or Path(path).is_fifo()


def descriptor_of(path: str | Path) -> int | None:
    """The open file that a path stands for, if any."""
    name = str(path)
    if name in _STANDARD:
        return _STANDARD[name]
    with suppress(OSError):
        if os.path.samestat(os.stat(name), os.fstat(STDOUT)) and not os.path.samefile(name, os.devnull):
            return STDOUT
    numbered = re.fullmatch(r"/(?:dev|proc/self)/fd/([0-9]{1,9})", name)
    return int(numbered[1]) if numbered else None


def write_stream(path: str | Path, data: bytes) -> None:
    """A named pipe waits for its reader."""
    descriptor = descriptor_of(path)
    with waiting_on_a_pipe():
        if descriptor == STDOUT and sys.stdout:
            sys.stdout.flush()
        # Unbuffered, or closing would wait again after a signal has ended the wait.
        with open(path if descriptor is None else descriptor, "wb", 0, closefd=descriptor is None) as stream:
            rest = memoryview(data)
            while rest:
                rest = rest[stream.write(rest) :]
