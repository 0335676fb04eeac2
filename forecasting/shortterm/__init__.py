"""Short-term methods: the daily peak and the hourly curve."""
