"""The instance's times and limits, in the form that the compiled code reads. Its prices are in `costs`."""

from gare.model import Instance


class SolverParameters:
    def __init__(self, instance: Instance, strict: bool, takes_plans: bool) -> None:
        self.is_operating = instance.is_operating
        self.strict = strict and not self.is_operating  # the strict rules are for challenge instances alone
        # S2 mostly costs nothing. It is let go only where it would cost a call, or a given plan may break it.
        self.blank_gates_reverse = not self.is_operating and (
            strict or not (takes_plans or _has_call_at_edge(instance))
        )
        given = instance.parameters
        self.days = given.days
        self.horizon_end = instance.horizon_end
        # An operation of no length still takes up its second, so that its two rows never share one with the next event.
        self.junction_time = max(1, given.junction_time)
        self.disjunction_time = max(1, given.disjunction_time)
        self.reversal_time = given.reversal_time
        self.min_assembly_time = given.min_assembly_time
        self.min_stay = max(1, given.min_stay)  # the ledger cannot see a stay of no length
        self.max_maintenances = given.max_maintenances
        self.max_hold = given.max_hold
        self.by_service = given.by_service


def _has_call_at_edge(instance: Instance) -> bool:
    """Whether a departure is too near the horizon's start, or an arrival too near its end, for a train to reverse."""
    gaps = [departure.time for departure in instance.departures.values()]
    gaps += [instance.horizon_end - arrival.time for arrival in instance.arrivals.values()]
    return any(0 < gap < instance.parameters.reversal_time for gap in gaps)
