"""Finding an itinerary past what is booked."""
