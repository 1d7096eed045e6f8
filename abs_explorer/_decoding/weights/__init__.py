"""Light codewords, found by running the decoder's recursion on weights."""
