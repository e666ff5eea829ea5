"""Write a commented scenario to start from. An existing file is never overwritten."""

from simulator.cli import options
from simulator.scenario.read.loading import EXAMPLES, example
from simulator.text.console import printable
from simulator.text.files import check_new, write_whole
from simulator.text.system import typed_command


def main(arguments: list[str]) -> int:
    """Write the example scenario that was asked for, and return the exit status."""
    parser = options.new_parser("init", __doc__)
    parser.add_argument(
        "file", metavar="FILE", nargs="?", help="default: scenario.toml, or NAME.toml"
    )
    about = f"a worked example: {', '.join(EXAMPLES)}"
    parser.add_argument("--example", choices=EXAMPLES, metavar="NAME", help=about)
    given = parser.parse_args(arguments)
    source = f"{given.example or 'scenario'}.toml"
    name = source if given.file is None else given.file
    check_new(name)
    write_whole(name, example(source))
    print(printable(f"Wrote {name}. Next: {typed_command(['waitline', 'run', name])}"))
    return 0
