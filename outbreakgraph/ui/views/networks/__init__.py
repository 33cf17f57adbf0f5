"""The pages that show how an outbreak has spread."""
