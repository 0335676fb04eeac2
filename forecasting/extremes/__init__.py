"""The generalised extreme value (GEV) model of monthly peaks."""
