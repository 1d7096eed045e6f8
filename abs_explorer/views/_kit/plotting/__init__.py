"""Parts for drawing in SVG: axes, arrows and motion."""
