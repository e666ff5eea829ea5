"""The timeline's page at 5,000 customers and 100 servers, playing in headless Chromium."""

import shutil
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from tests.benchmarks.measure import process, report
from tests.support.browser import opened
from tests.support.helpers import TESTDATA

FRAMES_IN_3_SECONDS = """() => new Promise(resolve => {
  let frames = 0;
  const ends = performance.now() + 3000;
  const count = now => now < ends ? (frames++, requestAnimationFrame(count)) : resolve(frames);
  requestAnimationFrame(count);
})"""
RUNS = {
    "a call centre's day": ([TESTDATA / "rotas/big-day.toml"], ""),
    "level 5, a line for each server": ([5, "-"], "100 8 5000 1 105.0 1.0 1.0 0.1 0.3"),
}


def frames(page, speed):
    """From the busy part of the run."""
    page.select_option("#speed", speed)
    page.fill("#scrubber", "400")
    page.click("#play")
    counted = page.evaluate(FRAMES_IN_3_SECONDS)
    page.click("#play")
    return counted


def main():
    if not (chromium := shutil.which("chromium")):
        print("  skipped: needs Chromium on PATH")
        return
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser, path = playwright.chromium.launch(executable_path=chromium), Path(folder, "a.html")
        for name, (arguments, stdin) in RUNS.items():
            cost = process(["-m", "simulator", "timeline", *arguments, "-o", path], stdin)
            report(f"{name}, written in", cost.seconds, "s")
            report("  its page", path.stat().st_size / 1e6, "MB", at_most=2)
            with opened(browser, path) as page:
                page.wait_for_selector("body[data-ready]")
                paused = mean(page.evaluate(FRAMES_IN_3_SECONDS) for _ in range(2))
                report("  frames a second, paused", paused / 3, "")
                for speed in "1×", "4×", "32×":
                    share = 100 * max(frames(page, speed) for _ in range(3)) / paused
                    report(
                        f"  frames at {speed}, as a share of those",
                        share,
                        "%",
                        at_least=80,
                        floor=60,
                    )
