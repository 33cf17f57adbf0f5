import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest

from tests.support import BROWSER_FLAGS, free_port, is_listening, wait_for

_THRIFT = [
    # Pages this short-lived never earn back the time of the optimising compilers.
    "--js-flags=--max-optimized-bytecode-size=0 --no-maglev --single-threaded-gc",
    "--process-per-site",
    "--disable-features=SpareRendererForSitePerProcess,BackForwardCache",
]


@pytest.fixture(autouse=True)
def _no_components(monkeypatch):
    """Each AppTest would search every installed package for them, and the app has none."""
    manager = "streamlit.components.v2.component_manager.BidiComponentManager"
    monkeypatch.setattr(f"{manager}.discover_and_register_components", lambda *_, **__: None)


@pytest.fixture(scope="session")
def _tab():
    from playwright.sync_api import expect, sync_playwright

    names = ("chromium", "chromium-browser", "google-chrome", "chrome")
    path = os.environ.get("OUTBREAKGRAPH_TEST_BROWSER") or next(
        filter(None, map(shutil.which, names)), None
    )
    if not path:
        pytest.skip("no Chromium on the path, and OUTBREAKGRAPH_TEST_BROWSER is not set")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=BROWSER_FLAGS + _THRIFT)
        # A laptop's window. One for all tests, so that the app's scripts are compiled once.
        yield chromium.new_page(
            viewport={"width": 1366, "height": 900},
            reduced_motion="reduce",
            ignore_https_errors=True,
        )


@pytest.fixture
def page(_tab):
    """A request to anywhere but this machine is stopped, and fails the test."""
    asked = []

    def note(request):
        asked.append(request.url)

    _tab.on("request", note)
    yield _tab
    _tab.goto("about:blank")
    _tab.remove_listener("request", note)
    assert [
        url for url in asked if re.match(r"https?://(?!(127\.0\.0\.1|outbreaks\.test):)", url)
    ] == []


@pytest.fixture(scope="session")
def serve():
    @contextmanager
    def serve(home, *flags, **environment):
        port = free_port()
        command = [sys.executable, "-m", "outbreakgraph", "ui", "--port", str(port), "--home", home]

        with subprocess.Popen([*command, *flags], env=os.environ | environment) as process:
            try:
                wait_for(lambda: is_listening(port))
                yield f"http://127.0.0.1:{port}"
            finally:
                process.kill()

    return serve


@pytest.fixture(scope="session")
def app(serve, _scratch):
    with serve(_scratch.home) as url:
        yield url
