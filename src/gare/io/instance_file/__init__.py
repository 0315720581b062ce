"""Instances in the competition's format. What `read_instance` returns is consistent and within the limits."""

from gare.io.instance_file.reading import read_instance
from gare.io.instance_file.writing import write_instance

__all__ = ["read_instance", "write_instance"]
