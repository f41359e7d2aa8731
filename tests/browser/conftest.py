"""The real app in a real browser, with no internet."""

import os
import shutil
import socket
import subprocess
import sys
import time
from urllib.parse import urlsplit

import pytest

from planner.paths import APP_FOLDER

LOOPBACK = {"localhost", "127.0.0.1", "::1"}
TIMEOUT_SECONDS = 90
QUIET_BROWSER = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


def _free_port():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return listener.getsockname()[1]


def _wait_until_listening(server, port, log):
    deadline = time.monotonic() + TIMEOUT_SECONDS
    while server.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    pytest.fail(f"The app did not start:\n{log.read_text()}")


@pytest.fixture(scope="session")
def app_folder(tmp_path_factory):
    """Holds the app's log, and its data folder."""
    return tmp_path_factory.mktemp("app")


@pytest.fixture(scope="session")
def app_url(app_folder):
    """Pages are at f"{app_url}/Orders" and so on."""
    port, log = _free_port(), app_folder / "log.txt"
    options = [f"--server.port={port}", "--server.address=127.0.0.1", "--server.headless=true"]
    variables = {"PHARMACY_PLANNER_DATA": str(app_folder / "data"), "PHARMACY_PLANNER_DEBUG": "1"}
    with log.open("w") as output:
        server = subprocess.Popen(
            [sys.executable, "-m", "streamlit", "run", "app.py", *options],
            cwd=APP_FOLDER,
            env=os.environ | variables,
            stdout=output,
            stderr=subprocess.STDOUT,
        )
    try:
        _wait_until_listening(server, port, log)
        yield f"http://127.0.0.1:{port}"
    finally:
        server.kill()
        server.wait()


@pytest.fixture(scope="session")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    names = ("chromium", "chromium-browser", "google-chrome", "msedge")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("Browser tests need Chromium on the PATH.")
    with playwright.sync_playwright() as driver:
        playwright.expect.set_options(timeout=1000 * TIMEOUT_SECONDS)
        chromium = driver.chromium.launch(executable_path=path, args=QUIET_BROWSER)
        yield chromium
        chromium.close()


@pytest.fixture
def blocked_urls():
    """What the page asked of the internet, in vain."""
    return []


@pytest.fixture
def page(browser, app_url, app_folder, blocked_urls):
    """A fresh tab, with nothing stored. The test fails if the app raised an error meanwhile."""

    def is_outside(url):
        return url.startswith("http") and urlsplit(url).hostname not in LOOPBACK

    def block(route):
        blocked_urls.append(route.request.url)
        route.abort()

    log = app_folder / "log.txt"
    known = len(log.read_text(errors="replace"))
    context = browser.new_context(viewport={"width": 1366, "height": 900}, locale="en-GB")
    context.set_default_timeout(1000 * TIMEOUT_SECONDS)
    context.route(is_outside, block)
    yield context.new_page()
    context.close()
    shutil.rmtree(app_folder / "data", ignore_errors=True)
    logged = log.read_text(errors="replace")[known:]
    assert "Uncaught app e" not in logged, logged
