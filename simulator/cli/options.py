"""Arguments and answers that several commands share."""

import argparse
import json
import re
import sys
from collections.abc import Sequence
from typing import Any

from simulator.classics.parameters import Parameter
from simulator.classics.seeds import SEED
from simulator.errors import InputError
from simulator.text.arguments import Parser
from simulator.text.console import stdin_is_terminal, tell
from simulator.text.decoding import MEGABYTE, read_bytes
from simulator.text.fields import plain_number
from simulator.text.rows import POINTS, clean_text, rows, shown

MAX_COUNTS = 100


def new_parser(command: str, about: str | None) -> argparse.ArgumentParser:
    return Parser(prog=f"waitline {command}", description=about)


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object and no more")


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2, allow_nan=False, default=str), flush=True)


def add_values(parser: argparse.ArgumentParser, values: dict[str, Parameter]) -> None:
    """Positional arguments that ``answers`` asks for when they are left out."""
    for word, parameter in values.items():
        parser.add_argument(word, nargs="?", help=f"{parameter.name}: {parameter.span}")


def add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", help="repeats a run (default: a new one, which is printed)")


def number(parameter: Parameter, text: str) -> Any:
    """A typed value, checked. `2,5` is 2.5, and `1,000` is a thousand of something whole."""
    digits = text.strip().removesuffix("%" if parameter.is_percent else "").rstrip()
    readings = {plain_number(digits, decimal_comma=False)}
    if not parameter.whole:
        readings.add(plain_number(digits, decimal_comma=True))
    spellings = [reading for reading in readings if reading]
    if len(spellings) > 1:
        raise InputError(f"{parameter.name}: the comma in {shown(text)} is ambiguous; leave it out")
    value: float | None = float(spellings[0]) if spellings else None
    if value is not None and parameter.whole and value.is_integer():
        value = int(spellings[0] if spellings[0].lstrip("+-").isdigit() else value)
    try:
        parameter.check(value)
    except InputError:
        raise parameter.refusal(shown(text)) from None
    return value


def optional(parameter: Parameter, text: str | None) -> Any:
    if text is None:
        return None
    if doubt := _doubt(parameter, text):
        tell(f"waitline: warning: {doubt}")
    return number(parameter, text)


def _doubt(parameter: Parameter, text: str) -> str | None:
    """A percentage under 1 without its sign was more likely meant as a share."""
    if not (
        parameter.is_percent and "%" not in text and 0 < (value := number(parameter, text)) < 1
    ):
        return None
    return (
        f"{value:g} means {value:g}% here. Did you mean {100 * value:g}%? Add the % sign to "
        f"be clear."
    )


def counts(parameter: Parameter, text: str) -> range:
    """`3`, or a range such as `1-6`."""
    ends = re.fullmatch(r"(.+?)\s*(?:-|–|\.\.)\s*(.+)", text)
    first, last = (number(parameter, end) for end in (ends.groups() if ends else (text, text)))
    if not 0 <= last - first < MAX_COUNTS:
        raise InputError(
            f"{parameter.name} must be a range from low to high of at most {MAX_COUNTS} counts, "
            f"not {shown(text)}"
        )
    return range(first, last + 1)


def answers(parameters: Sequence[Parameter], given: Sequence[str | None]) -> list[Any]:
    """Values from the arguments, then from prompts or a pipe. A last seed may stay None."""
    values = [optional(*pair) for pair in zip(parameters, given, strict=True)]
    missing = [i for i, value in enumerate(values) if value is None]
    if all(parameters[i] is SEED for i in missing):
        return values
    if stdin_is_terminal():
        for i in missing:
            values[i] = _ask(parameters[i])
        return values
    text = re.sub(r" +%", "%", clean_text(read_bytes(None, MEGABYTE)))
    words = [word for _, fields in rows(text, POINTS) for word in fields]
    if len(words) > len(missing):
        wanted = ", ".join(parameters[i].name for i in missing)
        raise InputError(f"found an extra answer {shown(words[len(missing)])} after {wanted}")
    for i in missing:
        if words:
            values[i] = optional(parameters[i], words.pop(0))
        elif parameters[i] is not SEED:
            raise parameters[i].refusal("the end of the input")
    return values


def _ask(parameter: Parameter) -> Any:
    while True:
        tell(f"{parameter.name}{' (Enter for a new one)' * (parameter is SEED)}: ", end="")
        line = sys.stdin.buffer.readline().decode(errors="replace")
        if not line:
            tell("")
            raise parameter.refusal("the end of the input")
        if parameter is SEED and not line.strip():
            return None
        try:
            if not (doubt := _doubt(parameter, line.strip())):
                return number(parameter, line.strip())
            tell(doubt)
        except InputError as error:
            tell(str(error))


def one_seed(argument: str | None, flag: str | None) -> str | None:
    if argument is not None and flag is not None:
        raise InputError("the seed is given twice: as an argument and with --seed")
    return flag if argument is None else argument
