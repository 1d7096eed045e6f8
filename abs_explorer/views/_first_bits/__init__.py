"""The lesson on erasures, repetition and the 2×2 transform."""
