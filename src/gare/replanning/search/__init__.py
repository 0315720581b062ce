"""Mending the old plan and improving the result, with the solver's search and two ruins of its own."""
