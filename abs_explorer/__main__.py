"""``python -m abs_explorer``, the same as the ``abs-explorer`` command."""

from ._cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
