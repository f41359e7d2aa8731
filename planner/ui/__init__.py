"""The parts of the pages. The only layer that imports Streamlit."""
