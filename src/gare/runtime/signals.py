"""Signals that ask a run to finish with its best result."""

import errno
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

PATIENCE = 3  # seconds that a pipe may hold up a run that has been told to end
_POSIX = hasattr(signal, "SIGHUP")


@dataclass
class _State:
    signalled: bool = False
    waiting: bool = False  # for the other end of a pipe


_state = _State()


@contextmanager
def on_any_signal(stop: Callable[[], None]) -> Iterator[None]:
    """For a command: Ctrl-C, SIGTERM and SIGHUP call `stop`. Under `nohup`, SIGHUP stays ignored."""

    def receive() -> None:
        stop()
        _state.signalled = True
        if _state.waiting:
            _set_alarm(PATIENCE)

    with ExitStack() as handlers:
        handlers.callback(setattr, _state, "signalled", False)
        handlers.enter_context(_handled(signal.SIGINT, receive))
        handlers.enter_context(_handled(signal.SIGTERM, receive))
        if _POSIX:
            handlers.enter_context(_handled(signal.SIGALRM, _give_up))
            if signal.getsignal(signal.SIGHUP) is not signal.SIG_IGN:
                handlers.enter_context(_handled(signal.SIGHUP, receive))
        yield


@contextmanager
def on_first_ctrl_c(stop: Callable[[], None]) -> Iterator[None]:
    """For a library call: one Ctrl-C calls `stop`, and the next raises as usual. A program's own handler stays."""

    def receive() -> None:
        stop()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    if _in_main_thread() and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        with _handled(signal.SIGINT, receive):
            yield
    else:
        yield


@contextmanager
def waiting_on_a_pipe() -> Iterator[None]:
    """Round a read or a write that could block for ever. Soon after a signal, it fails with an OSError."""
    if not _in_main_thread():
        yield
        return
    _state.waiting = True
    if _state.signalled:
        _set_alarm(PATIENCE)
    try:
        yield
    finally:
        _state.waiting = False
        if _state.signalled:
            _set_alarm(0)


def _in_main_thread() -> bool:
    """Python handles signals in no other."""
    return threading.current_thread() is threading.main_thread()


def _set_alarm(seconds: int) -> None:
    if _POSIX:
        signal.alarm(seconds)


def _give_up() -> None:
    if _state.waiting:
        raise TimeoutError(errno.ETIMEDOUT, "a signal ended the wait for the other end of the pipe")


@contextmanager
def _handled(number: int, handler: Callable[[], None]) -> Iterator[None]:
    previous = signal.signal(number, lambda *_: handler())
    try:
        yield
    finally:
        signal.signal(number, previous)
