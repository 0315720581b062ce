"""Platforming many turnarounds at once: where the platforms are nearly full, none can move unless many do."""
