"""From a file to a design, a code or results, and from results to a figure."""
