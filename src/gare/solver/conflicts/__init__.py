"""Conflicts between moves on the track groups: one interface, and the challenge's gate order behind it."""
