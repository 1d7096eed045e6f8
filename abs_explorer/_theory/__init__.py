"""Channels, transforms, layer structure, encoding and CRCs."""
