"""Load that moved between substations, found from the whole fleet's monthly peaks."""
