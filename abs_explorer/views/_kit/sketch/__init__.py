"""Small drawings that several lessons share: boxes of bits, axes and circuits."""
