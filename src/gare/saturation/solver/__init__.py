"""The methods of junction saturation and of plain set packing."""
