"""The station problem as frozen data. Times and durations are whole seconds; 0 is `d1 00:00:00`."""

from gare.model.disruption import Disruption, Outage
from gare.model.instance import (
    DAY,
    About,
    Arrival,
    Category,
    Departure,
    Fixed,
    ImposedMove,
    ImposedStay,
    InitialTrain,
    Instance,
    Parameters,
    Pin,
    Reuse,
)
from gare.model.plan import Event, EventType, Plan
from gare.model.site import Gate, Kind, LineTrack, Resource, Running, Site, ThroatRoute

__all__ = [
    "DAY",
    "About",
    "Arrival",
    "Category",
    "Departure",
    "Disruption",
    "Event",
    "EventType",
    "Fixed",
    "Gate",
    "ImposedMove",
    "ImposedStay",
    "InitialTrain",
    "Instance",
    "Kind",
    "LineTrack",
    "Outage",
    "Parameters",
    "Pin",
    "Plan",
    "Resource",
    "Reuse",
    "Running",
    "Site",
    "ThroatRoute",
]
