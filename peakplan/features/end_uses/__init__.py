"""Electric cars, heat pumps and rooftop solar."""
