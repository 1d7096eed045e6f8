"""The lesson on construction: its figures, what they compute, and its tasks."""
