"""``waitline level``: the same as ``python -m levels.levelN`` and ``python -m levels``."""

from importlib import import_module

from simulator.text.arguments import Parser


def main(arguments: list[str]) -> int:
    if any(word.startswith("--e") for word in arguments):
        from simulator.course import edition_driver

        return edition_driver.main(arguments, prog="waitline level")
    parser = Parser(
        prog="waitline level",
        usage="waitline level N [FILE] [--summary] [--self-checks]\n"
        "       waitline level --edition NAME [FILE] [--summary]",
        description="Run a level, or another edition of the course. With N or --edition NAME, "
        "--help shows the input.",
    )
    parser.add_argument("number", metavar="N", type=int, choices=range(1, 6), help="1 to 5")
    place = next((i for i, word in enumerate(arguments) if not word.startswith("-")), None)
    number = parser.parse_args(arguments if place is None else [arguments.pop(place)]).number
    status: int = import_module(f"levels.level{number}").LEVEL.main(arguments, "waitline level ")
    return status
