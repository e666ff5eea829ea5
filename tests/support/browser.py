"""Headless Chromium, for tests of pages. They are skipped on a machine without it."""

import contextlib
import shutil

import pytest
from playwright.sync_api import Error, sync_playwright


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        try:
            launched = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        except Error:
            pytest.skip("needs Chromium: put it on PATH, or run `playwright install chromium`")
        yield launched
        launched.close()


@contextlib.contextmanager
def opened(browser, path, width=1280, **options):
    """A page that must raise no error and fetch nothing."""
    page = browser.new_page(viewport={"width": width, "height": 800}, offline=True, **options)
    faults = []
    page.on("pageerror", faults.append)
    page.on("request", lambda request: request.url == path.as_uri() or faults.append(request.url))
    page.goto(path.as_uri())
    yield page
    page.close()
    assert not faults
