"""The argument parser that every command uses."""

from argparse import ArgumentParser
from typing import NoReturn

from simulator.text.console import printable


class Parser(ArgumentParser):
    """An argparse parser that escapes control characters when it repeats the user's words."""

    def error(self, message: str) -> NoReturn:
        """Print the usage and the escaped message, and exit with status 2."""
        super().error(printable(message))
