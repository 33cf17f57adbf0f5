"""Which places are reached next, and how their cases will grow."""
