"""The lesson on encoding: its figures, what they compute, and its tasks."""
