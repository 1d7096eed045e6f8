"""The ``abs-explorer`` command."""
