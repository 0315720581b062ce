"""The instance as the solver reads it, and the itineraries that it builds. Nothing here depends on a plan."""
