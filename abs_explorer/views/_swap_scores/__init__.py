"""The lesson on swap scores: its figures, what they compute, and its tasks."""
