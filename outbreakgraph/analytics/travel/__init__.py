"""Traffic on flights, and the journeys that it adds up to."""
