"""The constraint model: domains of start times, the paper's greedy (Algorithm 1), and exact times for given routes."""

from collections.abc import Sequence

from gare.runtime.deadline import Deadline
from gare.saturation.solver.traffic import JunctionTraffic, TimedRoute


class OpenStarts:
    """The starts still open to each route, as the bits of an integer."""

    def __init__(self, traffic: JunctionTraffic) -> None:
        self.traffic = traffic
        self.open = [(2 << traffic.period) - 1] * len(traffic.routes)
        self.runs: list[TimedRoute] = []
        self.carried = [0] * len(traffic.lines)

    def earliest(self, route: int) -> int | None:
        """The first start for one more train on the route, if its line has one left and it fits in the period."""
        line, starts = self.traffic.line_of[route], self.open[route]
        if not starts or self.carried[line] >= self.traffic.capacity[line]:
            return None
        return (starts & -starts).bit_length() - 1

    def fix(self, run: TimedRoute) -> None:
        """Schedule a train and propagate equation 4 and the headway to all the trains still pending."""
        self.runs.append(run)
        self.carried[self.traffic.line_of[run.route]] += 1
        for other, ranges in self.traffic.forbidden[run.route].items():
            for low, high in ranges:
                first, last = max(0, run.start + low), min(self.traffic.period, run.start + high)
                if first <= last:
                    self.open[other] &= ~(((2 << (last - first)) - 1) << first)

    def fill(self, routes: Sequence[int], deadline: Deadline) -> list[TimedRoute]:
        """Algorithm 1: the train that can start first goes next. Among equals, the lines take turns."""
        while not deadline.expired():
            pending = [
                (start, self.carried[self.traffic.line_of[route]], route)
                for route in routes
                if (start := self.earliest(route)) is not None
            ]
            if not pending:
                break
            start, _, route = min(pending)
            self.fix(TimedRoute(start, route))
        return self.runs


def greedy(traffic: JunctionTraffic, deadline: Deadline) -> list[TimedRoute]:
    """Algorithm 1 on the usual routes."""
    return OpenStarts(traffic).fill([routes[0] for routes in traffic.routes_of], deadline)


def retimed(traffic: JunctionTraffic, runs: Sequence[TimedRoute], deadline: Deadline) -> list[TimedRoute]:
    """Keep the routes, start each train in turn as early as it can, and fill the room that this makes."""
    domains = OpenStarts(traffic)
    for run in sorted(runs):
        if not deadline.expired() and (start := domains.earliest(run.route)) is not None:
            domains.fix(TimedRoute(start, run.route))
    return domains.fill(range(len(traffic.routes)), deadline)
