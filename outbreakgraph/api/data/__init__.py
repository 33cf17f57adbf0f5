"""Loading data, looking at it, and the database that holds it."""
