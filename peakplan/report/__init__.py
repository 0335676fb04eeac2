"""A study's report, built once and written as a web page or a workbook with the same numbers."""
