"""Finding a route through the present occupancy."""
