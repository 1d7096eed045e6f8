"""``Design`` and ``Code``: small values that check arguments and delegate."""
