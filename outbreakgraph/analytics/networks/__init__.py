"""Networks made from cases: co-movement, its latent space, and index cases."""
