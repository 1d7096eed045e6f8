"""The lesson on list decoding: its figures, what they compute, and its tasks."""
