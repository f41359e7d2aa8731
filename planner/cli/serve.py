"""Opens the app from any folder."""

from collections.abc import Sequence

from planner.paths import APP_FOLDER


def serve(options: Sequence[str]) -> int:
    """The options are Streamlit's own. It reads its configuration from beside app.py."""
    from streamlit.web.cli import main as streamlit

    streamlit(["run", str(APP_FOLDER / "app.py"), *options], prog_name="streamlit")
    return 0
