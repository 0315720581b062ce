"""The tuning values of a revision."""

from dataclasses import dataclass, replace

from gare.solver.data.constants import FAR
from gare.solver.settings import Settings


@dataclass(frozen=True)
class RevisionSettings:
    # Prices, as shares of uncovCost.
    change_cost: float = 0.2  # the default one of a changed train
    change_cost_by_service: float = 0.01  # the same with a planner's prices, where it is worth a short hold
    overstay: float = 0.3  # the most that a train pays for how long it outstays the limit on its dwell
    lingering: float = 1.2  # and for how long it stays on a track that has closed
    closed: float = 3.0  # of being there at all
    closed_with_holds: float = 0.6  # there, no train is cancelled for it

    rather_held: float = 10_800  # seconds: not running a call that was expected costs as much again as this hold

    # The price of moving a call to another platform, as shares of that of a changed train.
    far_platform: float = 0.5
    near_platform: float = 1.5  # and so much more, were the call due now
    notice: float = 1800  # seconds ahead at which half of that is left

    warmth: float = 0.25  # the first temperature, as a share of the price of a changed train
    rewritten: float = 0.5  # if mending changes this share of the trains, the search is that of a fresh plan

    revert: float = 0.5  # the weights of the two ruins, beside the others
    rescue: float = 6.0

    keep_half: float = 0.75  # the chance that the router tries to keep what it can of a call's former itinerary
    attempts: int = 3  # at routing a train that no longer fits, before anything is moved for it
    round: int = 300  # steps for the stranded trains; they get two rounds however short the time is
    rescues_a_call: int = 50  # steps after which they are given up, for each call of the instance
    rounds_after_news: int = 4  # the same where a changes file lets the past yield instead
    firmness: float = 20.0  # on the price of moving a platform, in the mending that tries to keep them all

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
