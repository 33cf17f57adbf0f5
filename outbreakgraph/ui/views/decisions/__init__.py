"""The pages that lead to a decision."""
