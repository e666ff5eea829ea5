"""Public holidays, from the `holidays` package."""

import re
from datetime import date

import holidays

from simulator.errors import InputError
from simulator.forecasting.options import HOLIDAYS
from simulator.messages.message import Message

Holidays = dict[int, str]  # The name of each, by its day.


def holidays_in(code: str | None, first: int, last: int) -> Holidays:
    """Return the holidays of a country such as `US`, or of a part of one such as `GB-SCT`."""
    if code is None:
        return {}
    country, _, part = code.strip().upper().replace("_", "-").partition("-")
    known = holidays.list_supported_countries()
    if country not in known:
        raise InputError(Message("forecast.unknown_country", option=HOLIDAYS, code=code))
    parts = {name.upper(): name for name in known[country]}
    if part and part not in parts:
        raise InputError(
            Message(
                "forecast.unknown_part",
                option=HOLIDAYS,
                code=code,
                parts=known[country] or ["none"],
            )
        )
    years = range(date.fromordinal(first).year, date.fromordinal(last).year + 2)
    calendar = holidays.country_holidays(country, parts.get(part), years=years, language="en_US")
    # Some calendars list every Sunday, which the effect of the weekday already covers.
    return {day.toordinal(): name for day, name in calendar.items() if name != "Sunday"}


def same_holiday(name: str) -> str:
    """Return a name that a holiday shares with the day on which it is observed, in every year."""
    return re.sub(r"\s*\([^)]*\)", "", name).split(";")[0].strip()
