"""The tuning values of a revision."""

from dataclasses import dataclass, replace

from gare.solver.data.constants import FAR
from gare.solver.settings import Settings


@dataclass(frozen=True)
class RevisionSettings:
    change_cost: float = 0.2  # the default price of a changed train, as a share of uncovCost
    warmth: float = 0.25  # the first temperature, as a share of that price
    rewritten: float = 0.5  # if mending changes this share of the trains, the search is that of a fresh plan

    revert: float = 0.5  # the weights of the two ruins, beside the others
    rescue: float = 6.0

    keep_half: float = 0.75  # the chance that the router tries to keep what it can of a call's former itinerary
    attempts: int = 3  # at routing a train that no longer fits, before anything is moved for it
    round: int = 300  # steps for the stranded trains; they get two rounds however short the time is
    rescues_a_call: int = 50  # steps after which they are given up, for each call of the instance

    batch: int = 25  # steps that start from one draw of the places to work on
    reach: int = 12  # calls on either side of a changed train's, that ruins are drawn from
    emphasis: int = 8  # how many times as often that call itself is drawn
    anywhere: float = 0.1  # the share of the steps that sweep the rest of the future

    def thorough(self, settings: Settings) -> Settings:
        """Every trial and more partners, since an itinerary that mending misses may strand a train."""
        return replace(settings, repair=replace(settings.repair, patience=FAR, look_far=1.0))

    def cooled(self, settings: Settings, price: float, uncovered_cost: float) -> Settings:
        """Too cold for a train to move for nothing, and without the guides, which move trains to make room."""
        if not price or not uncovered_cost:
            return settings
        guide = settings.guide
        first = min(guide.first_temperature, self.warmth * price / uncovered_cost)
        last = min(guide.last_temperature, first / 2)
        guide = replace(
            guide, first_temperature=first, last_temperature=last, slot_price=0.0, crossing_price=0.0, drift=0.0
        )
        return replace(settings, guide=guide)
