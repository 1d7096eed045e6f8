"""The lesson on distance: its figures, what they compute, and its tasks."""
