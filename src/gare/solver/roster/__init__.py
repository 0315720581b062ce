"""The matching on paper: which unit serves which departure, and with what maintenance, but by no route.

A change on paper takes a hundredth of the time of one that is routed. What is found here is only advice to the search.
"""
