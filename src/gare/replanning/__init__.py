"""Mending a plan when something changes."""
