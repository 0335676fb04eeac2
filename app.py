"""The first page. Start the dashboard with `streamlit run app.py`."""

from peakplan.ui import first_page
from peakplan.ui.frame import run_page

run_page("overview", first_page.draw, needs_study=False)
