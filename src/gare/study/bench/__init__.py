"""Batch runs: instances × methods × seeds, kept in a folder of results."""
