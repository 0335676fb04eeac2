"""The study's notes, assumptions, files and reports."""
