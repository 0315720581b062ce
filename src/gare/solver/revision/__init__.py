"""Revising an old plan: what of it must stay, what differs from it, and the search that keeps that little."""
