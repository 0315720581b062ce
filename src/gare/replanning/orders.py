"""What a controller decides: a platform, a turnaround, or one more train."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from gare.io.times import format_time
from gare.model import Fixed, Instance, Kind, Pin, Reuse


@dataclass(frozen=True, slots=True)
class PlatformOrder:
    calls: tuple[str, ...]  # an arrival or a departure, or all the members of a joint
    platform: str
    line: int | None = None

    def __str__(self) -> str:
        return f"{'+'.join(self.calls)} put on {self.platform}"


@dataclass(frozen=True, slots=True)
class TurnaroundOrder:
    pairs: tuple[Reuse, ...]  # one for each unit
    line: int | None = None

    @property
    def calls(self) -> tuple[str, ...]:
        return tuple(call for pair in self.pairs for call in pair)

    def __str__(self) -> str:
        arrivals, departures = zip(*self.pairs, strict=True)
        return f"{'+'.join(arrivals)} to form {'+'.join(departures)}"


@dataclass(frozen=True, slots=True)
class Addition:
    """A train with the line, the stock and the dwell of another."""

    name: str
    calls: tuple[str, ...]  # of that one
    time: int
    line: int | None = None

    @property
    def members(self) -> tuple[str, ...]:
        numbered = (f"{self.name}/{number + 1}" for number in range(len(self.calls)))
        return tuple(numbered) if len(self.calls) > 1 else (self.name,)

    def __str__(self) -> str:
        return f"{self.name} added at {format_time(self.time)}, like {'+'.join(self.calls)}"


def with_additions(instance: Instance, additions: Iterable[Addition]) -> Instance:
    """Any platform suits such a train. An arrival's units are named as its calls are."""
    arrivals, departures = dict(instance.arrivals), dict(instance.departures)
    joint_arrivals, joint_departures = dict(instance.joint_arrivals), dict(instance.joint_departures)
    platforms = frozenset(name for name, resource in instance.site.resources.items() if resource.kind is Kind.PLATFORM)
    for addition in additions:
        time, joint = addition.time, addition.name if len(addition.calls) > 1 else None
        for name, model in zip(addition.members, addition.calls, strict=True):
            if model in arrivals:
                arrival = replace(arrivals[model], id=name, train=name, linked_departure=None)
                arrivals[name] = replace(arrival, time=time, joint=joint, preferred_platforms=platforms)
            else:
                departure = replace(departures[model], id=name)
                departures[name] = replace(departure, time=time, joint=joint, preferred_platforms=platforms)
        if joint:
            (joint_arrivals if addition.calls[0] in arrivals else joint_departures)[joint] = addition.members
    return replace(
        instance,
        arrivals=arrivals,
        departures=departures,
        joint_arrivals=joint_arrivals,
        joint_departures=joint_departures,
    )


def with_orders(instance: Instance, orders: Iterable[PlatformOrder | TurnaroundOrder]) -> Instance:
    """They become pins (O7). Each takes the place of what was planned, or ordered before, for the same calls."""
    arrivals, departures = dict(instance.arrivals), dict(instance.departures)
    reuses, pins = list(instance.reuses), list(instance.pins)
    for order in orders:
        if isinstance(order, PlatformOrder):
            for name in order.calls:
                if name in arrivals:
                    arrivals[name] = replace(arrivals[name], preferred_platforms=frozenset({order.platform}))
                else:
                    departures[name] = replace(departures[name], preferred_platforms=frozenset({order.platform}))
                pins.append(Pin(name, Fixed.PLATFORM))
            continue
        new = [pair for pair in order.pairs if pair not in reuses]
        calls = {call for pair in new for call in pair}
        reuses = [reuse for reuse in reuses if calls.isdisjoint(reuse)] + new
        pins = [pin for pin in pins if pin.call not in calls or pin.fixed in (Fixed.PLATFORM, Fixed.TIME)]
        pins += [Pin(pair.arrival, Fixed.TURNAROUND) for pair in order.pairs]
    return replace(
        instance, arrivals=arrivals, departures=departures, reuses=tuple(reuses), pins=tuple(dict.fromkeys(pins))
    )
