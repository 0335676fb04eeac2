"""Plotly figures, shared by the pages and the report. None of them knows Streamlit."""
