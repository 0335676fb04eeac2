"""Electric cars, heat pumps and rooftop solar, laid over the peak day of any forecast."""
