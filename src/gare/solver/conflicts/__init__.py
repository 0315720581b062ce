"""Conflicts between moves on the track groups: one interface, with gate order and route locking behind it."""
