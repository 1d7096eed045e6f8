"""The paper redone: its scaling table, and its twelve error-rate comparisons."""
