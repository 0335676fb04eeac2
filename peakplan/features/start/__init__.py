"""The first page: the welcome, a fleet, or the only substation."""
