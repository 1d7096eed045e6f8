"""The labs: their sources, the checks of their questions, and the marking of a class."""
