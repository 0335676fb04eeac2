"""From a year of risk to an investment case: what to build, when, and what it is worth."""
