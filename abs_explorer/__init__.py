"""Polar, ABS and ABS+ codes: construct, encode, decode and simulate."""

__version__ = "0.1.0"
