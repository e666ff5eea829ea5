"""The pages of reports, opened in a real browser."""

import re

import pytest

from tests.support.browser import opened
from tests.support.helpers import EXAMPLES, ROOT, waitline

CLINIC = ROOT / "simulator/scenario/examples/clinic.toml"
CALLS = {
    "run": ["run", CLINIC],
    "staff": ["staff", EXAMPLES / "cafe.toml", "--target", "service_level>=90%"],
    "compare": ["compare", EXAMPLES / "one-line.toml", EXAMPLES / "many-lines.toml"],
}


@pytest.mark.parametrize("name", CALLS)
def test_a_page_fits_and_speaks_plainly(name, browser, tmp_path):
    assert waitline(*CALLS[name], "--report", tmp_path / "r.html").status == 0
    for width in 1280, 375:
        with opened(browser, tmp_path / "r.html", width) as page:
            assert page.evaluate("document.documentElement.scrollWidth") <= width
            text = page.inner_text("body")
            assert not re.search(r"p_left|p_wait|mean_wait|\breps\b|\[run\]|\b[AB] is", text)
            assert page.inner_text("h2 >> nth=0") == "The day"
            grid = page.locator(".charts").bounding_box()
            last = page.locator(".charts figure").last.bounding_box()
            assert last["x"] + last["width"] == pytest.approx(grid["x"] + grid["width"], abs=1)
            heights = page.locator("svg text:visible").evaluate_all(
                "all => all.map(one => one.getBoundingClientRect()).map(r => Math.max(r.height, "
                "r.width))"
            )
            assert min(heights) >= 9
