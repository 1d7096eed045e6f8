"""Bounds on a code's error rate, and the search for better codes."""
