"""The commands that put data in, show them and take them out."""
