"""The latent pandemic space (Chu, Chan, So and Wong 2021), by Hamiltonian Monte Carlo."""
