"""What the tests and the benchmarks share: oracles, decoder comparisons and servers."""
