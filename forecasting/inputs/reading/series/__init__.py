"""Tables to series of readings, and those to peaks."""
