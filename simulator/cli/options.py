"""The arguments that several commands share, and the reading of numbers that a user types.

A number may come from an argument, from a prompt at a terminal, or from a pipe.
"""

import argparse
import json
import re
import sys
from collections.abc import Sequence
from itertools import islice, zip_longest
from typing import Any

from simulator.classics.parameters import Parameter
from simulator.classics.seeds import SEED
from simulator.errors import InputError
from simulator.messages.message import Message, Option
from simulator.text.arguments import Parser
from simulator.text.console import stdin_is_terminal, tell
from simulator.text.decoding import MEGABYTE, read_bytes
from simulator.text.fields import plain_number
from simulator.text.rows import POINTS, clean_text, rows, shown

MAX_COUNTS = 100  # In a range such as `1-6`.
_END_OF_INPUT = Message("text.end_of_input")

_JSON_PIECES_AT_ONCE = 100_000


def new_parser(command: str, about: str | None) -> argparse.ArgumentParser:
    """Return a parser for a subcommand, with ``about`` as its description."""
    return Parser(prog=f"waitline {command}", description=about)


def add_json(parser: argparse.ArgumentParser) -> None:
    """Add --json to a command's parser."""
    parser.add_argument("--json", action="store_true", help="print one JSON object and no more")


def print_json(value: object) -> None:
    """Print a value as indented JSON. An infinite number or NaN in it is an error.

    A function in it stands for what it returns, so that a long answer need not be held whole.
    """
    encoder = json.JSONEncoder(
        indent=2, allow_nan=False, default=lambda part: part() if callable(part) else str(part)
    )
    pieces = encoder.iterencode(value)
    while text := "".join(islice(pieces, _JSON_PIECES_AT_ONCE)):
        print(text, end="")
    print(flush=True)


def add_values(parser: argparse.ArgumentParser, values: dict[str, Parameter]) -> None:
    """Add a positional argument for each value. ``answers`` asks for any that is left out."""
    for word, parameter in values.items():
        parser.add_argument(word, nargs="?", help=f"{parameter.name}: {parameter.span}")


def add_seed(parser: argparse.ArgumentParser) -> None:
    """Add --seed to a command's parser."""
    parser.add_argument("--seed", help="repeats a run (default: a new one, which is printed)")


def number(parameter: Parameter, text: str) -> Any:
    """Return the number that a text spells, as an int or a float, or raise InputError.

    `2,5` is 2.5, and `1,000` is a thousand where the parameter is a whole number.
    """
    digits = text.strip()
    if parameter.is_percent:
        digits = digits.removesuffix("%").rstrip()
    readings = {plain_number(digits, decimal_comma=False)}
    if not parameter.whole:
        readings.add(plain_number(digits, decimal_comma=True))
    spellings = [reading for reading in readings if reading]
    if not spellings:
        raise parameter.refusal(shown(text))
    if len(spellings) > 1:
        raise InputError(Message("classics.ambiguous_comma", name=parameter.name, text=shown(text)))
    (spelling,) = spellings
    value = float(spelling)
    if parameter.whole and value.is_integer():
        # Plain digits are read exactly, as a float would lose the end of a long seed.
        value = int(spelling) if spelling.lstrip("+-").isdigit() else int(value)
    try:
        parameter.check(value)
    except InputError:
        raise parameter.refusal(shown(text)) from None
    return value


def optional(parameter: Parameter, text: str | None) -> Any:
    """Return the number in a text, or None without one. Warn of a doubtful percentage."""
    if text is None:
        return None
    if doubt := _doubt(parameter, text):
        tell(f"waitline: warning: {doubt}")
    return number(parameter, text)


def _doubt(parameter: Parameter, text: str) -> Message | None:
    """Return a warning for a percentage under 1 without its sign, which may be meant as a share."""
    if not parameter.is_percent or "%" in text:
        return None
    value = number(parameter, text)
    if 0 < value < 1:
        return Message("classics.percent_or_share", value=value, percent=100 * value)
    return None


def counts(parameter: Parameter, text: str) -> range:
    """Return the counts in a text that is one number, such as `3`, or a range, such as `1-6`."""
    if ends := re.fullmatch(r"(.+?)\s*(?:-|–|\.\.)\s*(.+)", text):
        first, last = number(parameter, ends[1]), number(parameter, ends[2])
    else:
        first = last = number(parameter, text)
    if not 0 <= last - first < MAX_COUNTS:
        raise InputError(
            Message("classics.bad_range", name=parameter.name, limit=MAX_COUNTS, text=shown(text))
        )
    return range(first, last + 1)


def pairs(option: Option, texts: list[str], example: str) -> dict[str, str]:
    """Return the pairs of an option that takes `A=B,C=D`, and that may be repeated."""
    found: dict[str, str] = {}
    for text in texts:
        # A comma ends a pair only if another pair follows, as a number may have a decimal comma.
        for pair in re.split(r",(?=[^,=]*=)", text):
            name, _, value = (part.strip() for part in pair.partition("="))
            if not name or not value or "=" in value:
                raise InputError(
                    Message("grading.not_a_pair", option=option, text=pair, example=example)
                )
            if name in found:
                raise InputError(Message("grading.named_twice", option=option, name=name))
            found[name] = value
    return found


def answers(parameters: Sequence[Parameter], given: Sequence[str | None]) -> list[Any]:
    """Return each parameter's value, from its argument or else from a prompt or a pipe.

    A seed may stay None, and is not asked for if it is all that is missing.
    """
    values = [optional(parameter, text) for parameter, text in zip(parameters, given, strict=True)]
    places = [place for place, value in enumerate(values) if value is None]
    missing = [parameters[place] for place in places]
    if all(parameter is SEED for parameter in missing):
        return values
    found = [_ask(parameter) for parameter in missing] if stdin_is_terminal() else _piped(missing)
    for place, value in zip(places, found, strict=True):
        values[place] = value
    return values


def _piped(parameters: Sequence[Parameter]) -> list[Any]:
    """Return a value for each parameter, from the words on standard input."""
    text = re.sub(r" +%", "%", clean_text(read_bytes(None, MEGABYTE)))
    words = [word for _, fields in rows(text, POINTS) for word in fields]
    if len(words) > len(parameters):
        names = [parameter.name for parameter in parameters]
        extra = shown(words[len(parameters)])
        raise InputError(Message("classics.extra_answer", found=extra, names=names))
    values = []
    for parameter, word in zip_longest(parameters, words):
        if word is None and parameter is not SEED:
            raise parameter.refusal(_END_OF_INPUT)
        values.append(optional(parameter, word))
    return values


def _ask(parameter: Parameter) -> Any:
    """Prompt for a value until the answer is valid and beyond doubt. A seed may be left empty."""
    hint = " (Enter for a new one)" if parameter is SEED else ""
    while True:
        tell(f"{parameter.name}{hint}: ", end="")
        line = sys.stdin.buffer.readline().decode(errors="replace")
        if not line:
            tell("")
            raise parameter.refusal(_END_OF_INPUT)
        answer = line.strip()
        if parameter is SEED and not answer:
            return None
        try:
            doubt = _doubt(parameter, answer)
            if doubt is None:
                return number(parameter, answer)
            tell(str(doubt))
        except InputError as error:
            tell(str(error))


def one_seed(argument: str | None, flag: str | None) -> str | None:
    """Return the seed from its positional argument or from --seed, and refuse both at once."""
    if argument is not None and flag is not None:
        raise InputError(Message("classics.seed_twice", option=Option("--seed")))
    return flag if argument is None else argument
