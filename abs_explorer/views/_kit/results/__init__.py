"""Measured error rates on the pages: the stored study, and the charts that show it."""
