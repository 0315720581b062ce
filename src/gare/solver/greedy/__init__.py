"""The greedy assignment of Joudrier and Thiard (2016)."""
