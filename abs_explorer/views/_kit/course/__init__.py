"""What the course consists of: its lessons, their figures and their terms."""
