"""What the commands share: flags, loading, running over a fleet, and output."""
