"""Parts for drawing in SVG: boxes of bits, axes, arrows and motion."""
