"""The old plan, and what the solver gets from it: a start, the rule that the past stays, and a cost on each change."""
