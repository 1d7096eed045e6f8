"""The lesson on polarization: its figures, what they compute, and its tasks."""
