"""Approving a plan, and scoring it against the peaks that came in afterwards."""
