"""The start page: its figures, what they compute, and its tasks."""
