"""A substation's recorded peaks, with their calendar, units and climate."""
