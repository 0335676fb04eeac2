"""Cyclic ratings from a transformer's thermal model."""
