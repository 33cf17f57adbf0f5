"""How an outbreak has spread: co-movement, its latent space, and index cases."""
