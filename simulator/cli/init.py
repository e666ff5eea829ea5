"""Write a commented scenario to start from. An existing file is never overwritten."""

from importlib.resources import files

from simulator.cli import options
from simulator.text.console import printable
from simulator.text.files import check_new, write_whole
from simulator.text.system import typed_command

EXAMPLES = ("clinic", "two-skills", "call-backs", "emergency")


def main(arguments: list[str]) -> int:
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
    write_whole(name, (files("simulator.scenario") / "examples" / source).read_bytes())
    print(printable(f"Wrote {name}. Next: {typed_command(['waitline', 'run', name])}"))
    return 0
