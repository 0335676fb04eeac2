"""Daily load curves, load duration and diversity. See docs/hourly-curve.md."""
