"""Arrays, curves and parallel work that know nothing of substations."""
