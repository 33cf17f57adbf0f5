"""The pages that show where an outbreak is flown to."""
