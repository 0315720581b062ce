"""A plausible station for a traffic, when the user has described none."""

from gare.builder.invention.whole import WARNING, invent_station

__all__ = ["WARNING", "invent_station"]
