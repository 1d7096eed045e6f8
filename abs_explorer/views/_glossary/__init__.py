"""The glossary: every term of the course on one page."""
