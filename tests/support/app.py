"""`waitline app` as a process of its own, and a tab that is open on it."""

import contextlib
import os
import re
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from playwright.sync_api import expect

expect.set_options(timeout=30_000)


class App(NamedTuple):
    address: str
    process: subprocess.Popen
    folder: Path  # Its working and temporary folder.


@contextlib.contextmanager
def started(folder, *arguments, **environment):
    # NiceGUI behaves otherwise under pytest.
    own = {key: value for key, value in os.environ.items() if not key.startswith("PYTEST")}
    with subprocess.Popen(
        [sys.executable, "-m", "simulator", "app", "--port=0", "--no-browser", *arguments],
        cwd=folder,
        env=own | {"TMPDIR": str(folder)} | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            yield App(
                re.search(r"http://[0-9.:]+[0-9]", process.stdout.readline())[0], process, folder
            )
        finally:
            process.terminate()
            complaints = process.communicate(timeout=30)[1]
    assert (process.returncode, complaints) == (0, ""), (process.returncode, complaints)


@contextlib.contextmanager
def tab(browser, app, width=1440):
    """It must raise no error, open no dialog, and ask nothing of any other address."""
    permissions = ["clipboard-read", "clipboard-write"]
    context = browser.new_context(viewport={"width": width, "height": 900}, permissions=permissions)
    context.set_default_timeout(30_000)
    page, faults, asked = context.new_page(), [], []
    context.on("request", lambda request: asked.append(request.url))
    page.on("websocket", lambda socket: asked.append(socket.url.replace("ws:", "http:")))
    page.on("pageerror", faults.append)
    page.on("dialog", faults.append)
    page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
    page.goto(app.address)
    yield page
    context.close()
    assert not faults
    assert any("socket.io" in url for url in asked)
    assert all(url.removeprefix("blob:").startswith(app.address + "/") for url in asked)


def press(page, name):
    page.get_by_role("button", name=name).click()


def pick(page, label, option):
    page.get_by_role("combobox", name=label).first.click()
    page.get_by_role("option", name=option, exact=True).click()


def heading(page, words):
    expect(page.locator(".step h1")).to_contain_text(words)
    return page.inner_text(".step h1")


def download(page, what, folder):
    with page.expect_download() as pending:
        press(page, f"Download the {what}")
    pending.value.save_as(path := folder / pending.value.suggested_filename)
    return path
