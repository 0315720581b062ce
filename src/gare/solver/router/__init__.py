"""Finding an itinerary through the present occupancy."""
