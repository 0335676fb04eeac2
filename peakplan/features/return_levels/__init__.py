"""One year's peak against its return period."""
