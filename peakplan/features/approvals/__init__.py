"""Approving a plan, reading it afterwards, and scoring it against later peaks."""
