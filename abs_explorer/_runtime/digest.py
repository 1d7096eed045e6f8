"""The hash behind stored keys and noise streams."""

import hashlib


def digest(*parts: object) -> str:
    """A hash of some values, in hex. Stored results depend on it."""
    return hashlib.sha256("|".join(map(str, parts)).encode()).hexdigest()
