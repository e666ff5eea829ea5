"""The `level` command, which does the same as `python -m levels.levelN` or `python -m levels`."""

from importlib import import_module

from simulator.text.arguments import Parser


def main(arguments: list[str]) -> int:
    """Hand the arguments to the level or the edition that they name, and return its status."""
    # argparse lets a flag be cut short, so any word that begins like --edition counts.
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
    # Only the number is parsed here. Without one, the parser prints its help or an error.
    own_arguments = arguments if place is None else [arguments.pop(place)]
    number = parser.parse_args(own_arguments).number
    status: int = import_module(f"levels.level{number}").LEVEL.main(arguments, "waitline level ")
    return status
