"""What is booked: the itineraries, the stays on each stop, and the convoys. The rules and the costs read it."""
