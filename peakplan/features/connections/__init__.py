"""Whether a new load fits, and the register of loads."""
