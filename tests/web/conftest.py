import os
import shutil

import httpx
import pytest

from tests.support.servers import served


@pytest.fixture(scope="session")
def server(own_data_folder):
    with served("--jobs", "1") as url:
        yield url


@pytest.fixture
def client(server):
    with httpx.Client(base_url=server, timeout=120, trust_env=False) as own:
        yield own


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=90_000)
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
    if path is None:
        reason = "The browser tests need chromium on PATH."
        pytest.fail(reason) if os.environ.get("CI") == "true" else pytest.skip(reason)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])


@pytest.fixture
def page(browser, server):
    """A page that fails its test on any error in a script, and on any request to another address."""
    context = browser.new_context(base_url=server, locale="en-US", viewport={"width": 1280, "height": 900})
    context.set_default_timeout(90_000)
    own, faults = context.new_page(), []
    own.on("pageerror", faults.append)
    own.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
    own.on("request", lambda sent: sent.url.startswith((server, "data:", "blob:")) or faults.append(sent.url))
    yield own
    context.close()
    assert faults == []
