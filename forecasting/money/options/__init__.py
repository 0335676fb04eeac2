"""What can be built at one substation, when, and what it is worth."""
