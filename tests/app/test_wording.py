"""The app words messages with the names of its fields."""

import pytest

from simulator.app.labels import log_field_of
from simulator.app.wording import APP_WORDING
from simulator.messages.english import TEMPLATES
from simulator.messages.english.app import REWORDED
from simulator.messages.message import Key, Message, Option
from tests.messages.test_templates import placeholders


def test_options_become_the_names_of_fields():
    remedy = Message(
        "logs.choose_order", day_first=Option("--day-first"), month_first=Option("--month-first")
    )
    message = Message("reading.order_matters", remedy=remedy)
    assert set(map(log_field_of, message.options)) == {"order"}
    assert APP_WORDING.render(message) == (
        "The dates can be read with the day first or the month first, and that changes the "
        "result; choose the “Order of dates”."
    )


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("servers.count", "“People on duty”"),
        ("customers.patience.mean", "“Patience”"),
        ("schedule.shifts[2]", "shift 2"),
        ("schedule.shifts[2].days", "“Days a week” of shift 2"),
        ("schedule.shifts[1].break.from", "“Breaks” of shift 1"),
        ("stations.lab.servers.count", "stations.lab.servers.count"),
    ],
)
def test_keys_become_the_names_of_fields(key, words):
    message = Message("scenario.missing_key", key=Key(key))
    assert APP_WORDING.render(message) == f"The key {words} is missing."


def test_what_the_user_wrote_is_never_reworded():
    message = Message(
        "reading.no_such_column", option=Option("--date"), name="'servers.count --by'"
    )
    assert APP_WORDING.render(message) == "“Date”: there is no column 'servers.count --by'."


@pytest.mark.parametrize("code", REWORDED)
def test_a_reworded_template_needs_no_value_that_the_original_lacks(code):
    assert placeholders(REWORDED[code]) <= placeholders(TEMPLATES[code])
