"""The pages that load data and query it."""
