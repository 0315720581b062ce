"""Finding a table's header, and telling which of its columns is which."""

import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import NamedTuple

from gare.errors import Fault, InputError
from gare.io.faults import closest, shown

MAX_LINE_LENGTH = 100_000
MAX_COLUMNS = 1_000
SEPARATORS = ";,\t|"
FILLED = re.compile(r'[^\s;,|"].*')  # a line from its first filled cell on
TITLE_LINES = 50  # filled lines that a title may have

_MAX_NAME = 1_000  # characters that count in a column's name
_SEARCHED = 8 * 2**20  # characters in which the header is looked for

Spellings = Mapping[str, Sequence[str]]  # the keys by which each column may go, its own first


class Header(NamedTuple):
    line: int
    start: int  # in the text
    end: int  # where the next line starts
    separator: str
    names: list[str]  # up to the last that is not blank


def key(name: str) -> str:
    """`Event type`, `event_type` and `EVENTTYPE` are one name."""
    return re.sub(r"[\W_]", "", name[:_MAX_NAME].casefold())


def split_line(line: str, separator: str) -> list[str]:
    cells = next(csv.reader([line[:MAX_LINE_LENGTH]], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def too_long(file: str, line: int) -> InputError:
    return InputError(Fault(f"the line is longer than the limit of {MAX_LINE_LENGTH:,} characters", file, line))


def find_header(text: str, file: str, first_line: int, required: Spellings, any_header: bool) -> Header:
    """The first line that names all the required columns, or else the one that names most."""
    meanings = {spelling: column for column, spellings in required.items() for spelling in spellings}
    best, named = None, set[str]()
    for start, end in _candidates(text, required[max(reversed([*required]), key=len)]):
        if end - start > MAX_LINE_LENGTH:
            raise too_long(file, first_line + text.count("\n", 0, start))
        for separator in SEPARATORS:
            names = split_line(text[start:end], separator)
            found = {meanings[name] for name in map(key, names[:MAX_COLUMNS]) if name in meanings}
            if best is None or len(found) > len(named):
                while names and not names[-1]:
                    names.pop()
                best, named = Header(first_line + text.count("\n", 0, start), start, end + 1, separator, names), found
        if best and len(named) == len(required):
            return best
    expected = f"a header with the columns {', '.join(required)}"
    if best is None:
        raise InputError(Fault(f"it is empty; expected {expected}", file))
    if any_header and 2 * len(named) < len(required):
        best = Header(first_line, 0, text.find("\n") + 1 or len(text), "", [])
    in_order = dict(enumerate(map(key, required)))
    if any_header and all(in_order.get(n) == name for n, name in enumerate(map(key, best.names)) if name in meanings):
        separator = max(SEPARATORS, key=(text[best.end : best.end + MAX_LINE_LENGTH] or text[:MAX_LINE_LENGTH]).count)
        return best._replace(separator=separator, names=list(required))
    if set(map(key, required)).isdisjoint(map(key, best.names)):
        raise InputError(Fault(f"expected {expected}", file, best.line))
    return best


def _candidates(text: str, telling: Sequence[str]) -> Iterator[tuple[int, int]]:
    """The start and end of the first filled lines, and then of later ones that hold one of the telling names."""
    name = "|".join("[ _/.-]?".join(spelling) for spelling in telling)
    later = re.compile(rf'(?<![^\s"{SEPARATORS}])(?:{name})[ "]*(?:[{SEPARATORS}].*|$)', re.IGNORECASE | re.MULTILINE)
    end = 0
    for pattern in (FILLED, later):
        for match in islice(pattern.finditer(text, end, _SEARCHED), TITLE_LINES):
            end = found if (found := text.find("\n", match.end())) >= 0 else len(text)
            yield text.rfind("\n", 0, match.start()) + 1, end


def find_places(header: Header, file: str, required: Spellings, optional: Spellings, exact: bool) -> dict[str, int]:
    """Where each column stands. Its own name goes before the others that it may go by."""
    if len(header.names) > MAX_COLUMNS:
        raise InputError(Fault(f"the header has more columns than the limit of {MAX_COLUMNS:,}", file, header.line))
    keys = list(map(key, header.names))
    known = set(chain(*required.values(), *optional.values()))
    others = [name for name, its_key in zip(header.names, keys, strict=True) if name and its_key not in known]
    places, faults = {}, []
    for name, spellings in (*required.items(), *optional.items()):
        claims = [spelling for spelling in spellings if spelling in keys]
        if claims and (count := keys.count(claims[0])) > 1 and (claims[0] == key(name) or name in required):
            faults.append(Fault(f"the header has this column {count} times", file, header.line, name))
        elif claims[1:] and key(name) not in claims and name in required:
            both = " and ".join(shown(header.names[keys.index(claim)]) for claim in claims[:2])
            faults.append(Fault(f"both {both} may be the column {name}; call the right one {name}", file, header.line))
        elif claims:
            places[name] = keys.index(claims[0])
        elif others and (name in required or not exact) and (misspelt := closest(name, others)):
            faults.append(Fault(f"unknown column; did you mean {shown(name)}?", file, header.line, shown(misspelt)))
        elif name in required:
            faults.append(Fault("the header lacks this column", file, header.line, name))
    if faults:
        raise InputError(*faults)
    return places
