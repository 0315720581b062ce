"""The number by which people know a train, out of the ids that `build` made of it."""

import re
from typing import NamedTuple

from gare.model import DAY, Arrival, Departure

_BUILT = re.compile(r"(?:Joint )?(?:Arr|Dep) (.+?)(?: d(-?[0-9]+))?( #[0-9]+)?")


class TrainNumber(NamedTuple):
    number: str
    day: int  # of service, from 0


def number_of(call: Arrival | Departure) -> TrainNumber:
    """`Dep 511 d2/1` is a unit of train 511 of the second day. An id of another form is a number as it stands."""
    name = call.joint or call.id
    if match := _BUILT.fullmatch(name):
        return TrainNumber(match[1] + (match[3] or ""), min(int(match[2] or 1) - 1, call.time // DAY))
    return TrainNumber(name, call.time // DAY)
