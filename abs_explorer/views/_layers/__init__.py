"""The lesson on layers: its figures, what they compute, and its tasks."""
