"""What gare raises: refused input, with what is wrong and where, all at once; and a solve cut short."""

from typing import Any, NamedTuple


class Fault(NamedTuple):
    """One thing wrong with the input. `column` is a column's name or number, or a path into a JSON document."""

    cause: str
    file: str | None = None
    line: int | None = None
    column: str | int | None = None

    def __str__(self) -> str:
        column = f"column {self.column}" if self.line and self.column else self.column
        place = ", ".join(str(part) for part in (self.file, self.line and f"line {self.line}", column) if part)
        return f"{place}: {self.cause}" if place else self.cause


class InputError(ValueError):
    """A file or an option that cannot be used. The command line prints it and exits with status 2."""

    def __init__(self, *faults: Fault | str) -> None:
        super().__init__(*faults)
        self.faults = tuple(Fault(fault) if isinstance(fault, str) else fault for fault in faults)

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a solve. `result` is what the call would have returned had its time run out then."""

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return "the best so far is in this exception's `result`"

    def __repr__(self) -> str:
        return "Interrupted(...)"
