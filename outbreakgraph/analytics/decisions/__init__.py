"""The best closures, and an outbreak's true size."""
