"""The lesson on Gaussian noise, LLRs and successive cancellation."""
