"""argparse, with the user's words escaped in its errors."""

from argparse import ArgumentParser
from typing import NoReturn

from simulator.text.console import printable


class Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(printable(message))
