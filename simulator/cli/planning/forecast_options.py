"""The options by which `forecast` and `fit --for` are told of holidays, closures and events."""

import argparse

from simulator.forecasting.options import ForecastOptions, forecast_options


def add_all(parser: argparse.ArgumentParser) -> None:
    """Add the options on the calendar to a command's parser."""
    about = (
        "A DATE may be a range, such as 2026-12-24..2026-12-26. Each but --holidays is repeatable."
    )
    add = parser.add_argument_group("the calendar of a forecast", about).add_argument
    add("--holidays", metavar="CODE", help="the public holidays of a country, such as US or GB-SCT")
    add("--closed", metavar="DATE", action="append", default=[], help="the desk will be closed")
    add(
        "--adjust",
        metavar="DATE=+20%",
        action="append",
        default=[],
        help="an event that you know of",
    )
    add("--ignore", metavar="DATE", action="append", default=[], help="a past day was not typical")


def options_in(given: argparse.Namespace) -> ForecastOptions:
    """Return those options, checked."""
    return forecast_options(given.holidays, given.closed, given.adjust, given.ignore)
