"""(1) The total journey time."""

from gare.periodic.solver.variables import Time, Variables


def total_journey(variables: Variables) -> Time:
    counts = variables.counts.items()
    if variables.copies:
        return sum(count * variables.journey(variables.run(way)) for way, count in counts)
    return sum(variables.journey(variables.run(way, number)) for way, count in counts for number in range(count))
