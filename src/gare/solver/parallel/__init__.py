"""A whole search: the workers that share its steps, and how their changes come together in one plan."""
