"""The assignment model: which unit serves which departure, and with what maintenance, but by no itinerary.

A change here takes a hundredth of the time of one that is routed. What it finds is only suggested to the search.
"""
