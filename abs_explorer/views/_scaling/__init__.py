"""The lesson on scaling: its figures, what they compute, and its tasks."""
