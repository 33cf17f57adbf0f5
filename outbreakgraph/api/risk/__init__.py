"""Where an outbreak is flown to, and which hubs matter."""
