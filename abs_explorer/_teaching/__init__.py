"""Coding theory that only the lessons need. Nothing here knows of widgets."""
