"""Where a view's design or code comes from: an argument, the controls or a file."""
