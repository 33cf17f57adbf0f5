"""From the graph to arrays: what the analyses share."""
