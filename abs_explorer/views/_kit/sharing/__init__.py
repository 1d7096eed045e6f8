"""What the pages of one server share: its cores, its memory, and results computed ahead of them."""
