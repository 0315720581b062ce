"""How many workers the machine can run at once."""


def available_cores() -> int:
    """The cores that this process may use, and that its container's quota lets it keep busy."""
    from loky import cpu_count  # which a run that is told its number of workers need not load

    return int(cpu_count())
