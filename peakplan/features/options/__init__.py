"""A substation's alternatives for expansion, and their appraisal."""
