"""The choice of projects within a budget."""
