"""The methods of junction saturation and of plain set packing."""

from gare.saturation.solver.packing import solve_packing
from gare.saturation.solver.saturate import saturate

__all__ = ["saturate", "solve_packing"]
