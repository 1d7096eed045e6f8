"""From a channel to a design: one layer loop over two channel models."""
