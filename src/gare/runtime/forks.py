"""Work done in a forked copy of this process, which sees all that the parent holds at no cost."""

import os
import select
import signal
import time
import traceback
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from multiprocessing.connection import Connection, Pipe
from typing import Any, ClassVar, Self, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


class Fork:
    """A child that talks with its parent through a connection, and ends when either lets go of that.

    No failure of the child raises in the parent: it is just not heard from.
    """

    _connections: ClassVar[set[Connection]] = set()  # a child closes these, or its siblings would outlive the parent

    def __init__(self, pid: int, connection: Connection) -> None:
        self.pid = pid
        self.connection = connection
        Fork._connections.add(connection)

    @classmethod
    def start(cls, work: Callable[[Connection], object]) -> Self | None:
        """None if the system cannot fork, or will not."""
        if not hasattr(os, "fork"):
            return None
        try:
            ours, theirs = Pipe()
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # the child takes no lock
                pid = os.fork()
        except OSError:
            return None
        if pid == 0:
            _live_as_child(work, theirs, [ours, *cls._connections])
        theirs.close()
        return cls(pid, ours)

    def send(self, message: object) -> None:
        with suppress(OSError):
            self.connection.send(message)

    def receive(self) -> Any:
        """Wait for its next message. None if it has died."""
        try:
            return self.connection.recv()
        except (EOFError, OSError):
            return None

    def close(self) -> None:
        Fork._connections.discard(self.connection)
        with suppress(ChildProcessError, ProcessLookupError):  # a program that ignores SIGCHLD has none to wait for
            if os.waitpid(self.pid, os.WNOHANG) == (0, 0):
                os.kill(self.pid, signal.SIGKILL)
                os.waitpid(self.pid, 0)
        self.connection.close()


def ready(forks: Sequence[Fork], seconds: float) -> list[Fork]:
    """Those that have a message or have died, as soon as there are any."""
    if not forks:  # as on a system with neither `fork` nor `poll`
        time.sleep(seconds)
        return []
    poll = select.poll()  # a search asks between its steps, and `multiprocessing`'s `wait` takes as long as one
    for fork in forks:
        poll.register(fork.connection, select.POLLIN)
    heard = dict(poll.poll(1000 * seconds))
    return [fork for fork in forks if fork.connection.fileno() in heard]


def messages(connection: Connection) -> Iterator[Any]:
    """For a child: what its parent sends, for as long as that lives."""
    with suppress(EOFError):
        while True:
            yield connection.recv()


def shared_map(function: Callable[[Item], Result], items: Sequence[Item], processes: int) -> list[Result]:
    """`map` over up to 256 items. This process and its forks each take the next item that nobody has begun.

    What is left undone, because a fork died or the system has no pipe to spare, is done here.
    """
    done: dict[int, Result] = {}
    with suppress(OSError), ExitStack() as stack:
        queue, inlet = os.pipe()
        stack.callback(os.close, queue)
        with open(inlet, "wb") as numbers:
            numbers.write(bytes(range(len(items))))

        def work() -> dict[int, Result]:
            return {number: function(items[number]) for [number] in iter(partial(os.read, queue, 1), b"")}

        forks: list[Fork] = []
        while len(forks) + 1 < processes and (fork := Fork.start(lambda connection: connection.send(work()))):
            stack.callback(fork.close)
            forks.append(fork)
        done = work()
        for fork in forks:
            done |= fork.receive() or {}
    return [done[number] if number in done else function(item) for number, item in enumerate(items)]


def _live_as_child(work: Callable[[Connection], object], connection: Connection, others: list[Connection]) -> None:
    try:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
        for other in others:
            other.close()
        work(connection)
    except ConnectionError:
        pass
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(0)
