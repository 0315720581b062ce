"""The site as the solver sees it: stops, corridors between them, and the ways from group to group."""
