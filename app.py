"""The start page. Run it with `streamlit run app.py`."""

from planner.language import N_
from planner.ui.frame import page

with page(N_("Pharmacy Planner")):
    pass
