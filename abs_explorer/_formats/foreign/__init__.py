"""The formats that other tools define, each read by its own rules."""
