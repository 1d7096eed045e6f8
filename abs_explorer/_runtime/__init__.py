"""Compiling, vectors, noise, cores, argument checks and limits. No coding theory."""
