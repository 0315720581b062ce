"""Writing files so that a crash or a full disk leaves the old one whole."""

import os
import stat
from collections.abc import Sequence
from pathlib import Path

from gare.errors import Fault, InputError


def write_atomically(path: str | Path, content: str | bytes) -> None:
    """Replace the file in one step; text is written as UTF-8."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if _is_stream(path):
            Path(path).write_bytes(data)
            return
        target = Path(path).resolve()
        draft = _draft_of(target)
        try:
            with draft.open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise _unwritable(path, error.strerror) from None


def ensure_writable(path: str | Path, *inputs: str | Path) -> None:
    """Refuse, before a long run, an output path that cannot be written or that is one of the run's inputs."""
    try:
        if _is_stream(path):
            return
        target = Path(path).resolve()
        if target.is_dir():
            raise _unwritable(path, "it is a folder")
        if any(target == Path(source).resolve() for source in inputs):
            raise _unwritable(path, "it is an input of this run")
        draft = _draft_of(target)
        draft.touch()
        draft.unlink()
    except OSError as error:
        raise _unwritable(path, error.strerror) from None


def ensure_all_writable(outputs: Sequence[Path | None], inputs: Sequence[Path | None]) -> None:
    """The same for several outputs, no two of which may be one file. None is an option that was not given."""
    files = set()
    for path in filter(None, outputs):
        ensure_writable(path, *filter(None, inputs))
        if path.resolve() in files and not path.is_char_device():
            raise InputError(Fault("it is given for two outputs", str(path)))
        files.add(path.resolve())


def _is_stream(path: str | Path) -> bool:
    """A device or a pipe, such as /dev/null, is written to and never replaced."""
    return Path(path).is_char_device() or Path(path).is_fifo()


def _draft_of(target: Path) -> Path:
    return target.with_name(f".{target.name}.{os.getpid()}.tmp")


def _unwritable(path: str | Path, why: str | None) -> InputError:
    return InputError(Fault(f"cannot be written: {why}", str(path)))
