"""The fleet's projects, within a yearly budget."""
