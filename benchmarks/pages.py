"""How long the server takes to make the pages with results: first, and once computed."""

import os
import statistics
import tempfile
import time

from streamlit.testing.v1 import AppTest

from planner.live.store import FOLDER_VARIABLE
from planner.paths import APP_FOLDER

PAGES = ("pages/Compare.py", "app.py", "pages/What_if.py", "pages/Demo.py")
REPEATS = 5


def seconds_to_open(app: AppTest, page: str) -> float:
    started = time.perf_counter()
    app.switch_page(page).run()
    if app.exception or not app.metric:
        raise RuntimeError(f"{page} showed no result.")
    return time.perf_counter() - started


def main() -> None:
    # An empty data folder, so that the pages show the sample and not a stored set-up.
    with tempfile.TemporaryDirectory() as folder:
        os.environ[FOLDER_VARIABLE] = folder
        app = AppTest.from_file(str(APP_FOLDER / "app.py"), default_timeout=600)
        print("| Page, in this order | First, s | Again, median s |\n|---|---|---|")
        for page in PAGES:
            first = seconds_to_open(app, page)
            again = statistics.median(seconds_to_open(app, page) for _repeat in range(REPEATS))
            print(f"| {page} | {first:.2f} | {again:.2f} |")


if __name__ == "__main__":
    main()
