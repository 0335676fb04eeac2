"""What changed between two plans, and why."""
