"""The instances for which a lower bound can be proved."""

from gare.model import Instance


def why_no_bound(instance: Instance) -> str:
    """Empty if it can. The other operating rules only forbid plans or add to their cost, so the bound still holds."""
    given = instance.parameters
    easing = {
        "holds": given.max_hold,
        "a route table": instance.site.routes,
        "free standing": given.free_standing,
        "prices by service": given.by_service,
    }
    stated = ", ".join(rule for rule, is_stated in easing.items() if is_stated)
    return stated and f"no lower bound can be proved under these operating rules: {stated}"
