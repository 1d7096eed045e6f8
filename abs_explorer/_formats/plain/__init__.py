"""Files that are only numbers: reliability sequences, frozen sets and tables of error rates."""
