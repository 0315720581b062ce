"""Studying instances and methods: the generator, statistics, lower bounds, batch runs and comparisons."""
