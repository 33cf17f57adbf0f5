"""Reports as matrices, and invented data."""
