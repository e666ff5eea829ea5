"""``waitline level N``: the same as ``python -m levels.levelN``."""

from importlib import import_module

from simulator.course.driver import Level
from simulator.text.arguments import Parser

NUMBERS = (1, 2, 3, 4, 5)


def load_level(number: int) -> Level:
    level: Level = import_module(f"levels.level{number}").LEVEL
    return level


def main(arguments: list[str]) -> int:
    parser = Parser(
        prog="waitline level",
        usage="waitline level N [FILE] [--summary] [--self-checks]",
        description="Run a level. `waitline level N --help` shows that level's input.",
    )
    parser.add_argument("number", metavar="N", type=int, choices=NUMBERS, help="1 to 5")
    place = next((i for i, word in enumerate(arguments) if not word.startswith("-")), None)
    number = parser.parse_args(arguments if place is None else [arguments.pop(place)]).number
    return load_level(number).main(arguments, prog=f"waitline level {number}")
