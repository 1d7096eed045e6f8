"""The lesson on better codes: its figures, what they compute, and its tasks."""
