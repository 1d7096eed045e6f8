"""Marking a folder of submissions with nbgrader."""
