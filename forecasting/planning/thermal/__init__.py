"""Cyclic ratings of oil-immersed power transformers, by the loading guide IEC 60076-7."""
