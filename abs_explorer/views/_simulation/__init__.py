"""The lesson on simulation: its figures, what they compute, and its tasks."""
