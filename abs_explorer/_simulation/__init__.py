"""Monte Carlo runs whose counts depend only on the task and the seed."""
