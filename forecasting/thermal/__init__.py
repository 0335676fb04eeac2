"""Transformer heating and ageing, by IEC 60076-7."""
