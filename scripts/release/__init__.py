"""What a release promises, described as plain data. The recorder and tests/promises share it."""
