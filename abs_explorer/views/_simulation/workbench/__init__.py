"""The workbench: its choice of codes, its collection of curves, and what it draws and says."""
