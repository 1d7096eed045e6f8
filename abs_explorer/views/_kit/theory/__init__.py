"""Coding theory that several lessons need. Nothing here knows of widgets."""
