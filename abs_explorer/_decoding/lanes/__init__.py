"""The vector decoder: one SIMD lane for each path."""
