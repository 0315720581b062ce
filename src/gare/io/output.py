"""Writing files so that a crash or a full disk leaves the old one whole."""

import errno
import os
import stat
from collections.abc import Sequence
from pathlib import Path

from gare.errors import Fault, InputError
from gare.io.streams import descriptor_of, is_stream, write_stream


def write_atomically(path: str | Path, content: str | bytes) -> None:
    """Replace the file in one step, or write to the stream; text is written as UTF-8."""
    data = content.encode() if isinstance(content, str) else content
    try:
        if is_stream(path):
            write_stream(path, data)
            return
        target = _real(path)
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


def remove_file(path: Path) -> None:
    """It need not exist."""
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(Fault(f"cannot be removed: {error.strerror}", str(path))) from None


def ensure_writable(path: str | Path, *inputs: str | Path) -> None:
    """Refuse, before any work, an output that cannot be written or that is an input, by whatever path or link.

    An input that is a folder stands for the tables of the instance in it.
    """
    try:
        if _is_among(path, inputs):
            raise _unwritable(path, "it is an input of this run")
        if (descriptor := descriptor_of(path)) is not None:
            os.fstat(descriptor)  # it must be open
        if is_stream(path):
            return
        target = _real(path)
        if target.is_dir():
            raise _unwritable(path, "it is a folder")
        draft = _draft_of(target)
        draft.touch()
        draft.unlink()
    except OSError as error:
        raise _unwritable(path, error.strerror) from None


def ensure_all_writable(outputs: Sequence[Path | None], inputs: Sequence[Path | None]) -> None:
    """The same for several outputs, no two of which may be one file. None is an option that was not given."""
    taken = set()
    for path in filter(None, outputs):
        ensure_writable(path, *filter(None, inputs))
        place = descriptor_of(path) or _real(path)
        if place in taken and place != Path(os.devnull):
            raise InputError(Fault("it is given for two outputs", str(path)))
        taken.add(place)


def make_folder(path: str | Path) -> None:
    """For an output of several files. It may exist already."""
    if str(path) == "-":
        raise InputError("this output is a folder, so it cannot go to standard output")
    try:
        Path(path).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(Fault(f"cannot be made a folder: {error.strerror}", str(path))) from None


def _is_among(output: str | Path, inputs: Sequence[str | Path]) -> bool:
    files = [Path(source) for source in inputs]
    for folder in filter(os.path.isdir, inputs):
        from gare.io.instance_file.sources import is_table

        if is_table(_real(output).name) and _real(output).parent.samefile(folder):
            return True  # even a new one would be read as part of the instance
        files += (file for file in Path(folder).glob("*") if is_table(file.name))
    place = descriptor_of(output) or output
    if not os.path.exists(place):
        return any(_real(output) == Path(os.path.realpath(file)) for file in files)
    return os.path.isfile(place) and any(os.path.exists(file) and os.path.samefile(place, file) for file in files)


def _real(path: str | Path) -> Path:
    """Where its links lead."""
    target = Path(os.path.realpath(path))
    if target.is_symlink():
        raise OSError(errno.ELOOP, os.strerror(errno.ELOOP))
    return target


def _draft_of(target: Path) -> Path:
    return target.with_name(f".{target.name}.{os.getpid()}.tmp")


def _unwritable(path: str | Path, why: str | None) -> InputError:
    return InputError(Fault(f"cannot be written: {why}", str(path)))
