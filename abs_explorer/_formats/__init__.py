"""Text to plain records and back. Nothing here knows a ``Design``, a ``Code`` or a ``Point``."""
