"""The manual, shown in the dashboard for those who have no copy of the repository."""
