"""Figures of co-movement, the latent space and index cases."""
