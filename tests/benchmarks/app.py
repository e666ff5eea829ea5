"""How soon the app answers, from a key press until Chromium shows the new answer."""

import shutil
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from simulator.replication.kernel.loading import load
from simulator.workers.ahead import KERNELS
from tests.benchmarks.measure import report, seconds
from tests.support.app import heading, press, started, tab

_CHANGED = "old => (document.querySelector('.report table') ?? {innerText: old}).innerText !== old"


def redraw(page, slider):
    def once():
        old = page.inner_text(".report table")
        slider.press("ArrowRight")
        page.wait_for_function(_CHANGED, arg=old)

    return median(seconds(once) for _ in range(7))


def main():
    for kernel in KERNELS:
        load(kernel)
    with TemporaryDirectory() as folder, started(Path(folder)) as app, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        for example, steps in (
            ("A phone system's report", 2),
            ("A walk-in clinic", 1),
            ("Call-backs", 1),
        ):
            with tab(browser, app) as page:
                press(page, example)
                for label in ["Next: describe", "Next: see"][-steps:]:
                    press(page, label)
                heading(page, "the mean wait")
                time = redraw(page, page.get_by_role("slider", name="Service time"))
                report(f"what if, on the example {example!r}", time, "s", at_most=1, floor=1.6)
