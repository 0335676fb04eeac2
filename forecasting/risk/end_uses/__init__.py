"""What electric cars, heat pumps and rooftop solar do to a peak."""
