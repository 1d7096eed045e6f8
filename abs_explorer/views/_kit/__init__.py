"""What the views share: theme, controls, links, messages, jobs, charts and pictures."""
