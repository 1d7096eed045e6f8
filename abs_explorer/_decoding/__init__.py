"""List decoders: the paper's three, written to be read, and a vector twin built for speed."""
