"""The station problem as frozen data. Times and durations are whole seconds; 0 is `d1 00:00:00`."""

from gare.model.instance import (
    DAY,
    Arrival,
    Category,
    Departure,
    ImposedMove,
    ImposedStay,
    InitialTrain,
    Instance,
    Parameters,
    Reuse,
)
from gare.model.plan import Event, EventType, Plan
from gare.model.site import Gate, Kind, Resource, Site

__all__ = [
    "DAY",
    "Arrival",
    "Category",
    "Departure",
    "Event",
    "EventType",
    "Gate",
    "ImposedMove",
    "ImposedStay",
    "InitialTrain",
    "Instance",
    "Kind",
    "Parameters",
    "Plan",
    "Resource",
    "Reuse",
    "Site",
]
