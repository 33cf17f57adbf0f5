"""From reported cases to infectious passengers landed, and how well that foretold cases."""
