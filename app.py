"""The first page. Start the dashboard with `streamlit run app.py`."""

from peakplan.features.start import page
from peakplan.shell.frame import run_page

run_page("overview", page.draw, needs_study=False)
