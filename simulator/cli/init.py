"""Write a commented scenario to start from. An existing file is never overwritten."""

from importlib.resources import files

from simulator.cli import options
from simulator.text.console import printable
from simulator.text.files import check_new, write_whole
from simulator.text.system import typed_command

DEFAULT_NAME = "scenario.toml"


def main(arguments: list[str]) -> int:
    parser = options.new_parser("init", __doc__)
    parser.add_argument("file", metavar="FILE", nargs="?", default=DEFAULT_NAME)
    name = parser.parse_args(arguments).file
    check_new(name)
    write_whole(name, files("simulator.scenario").joinpath("starter.toml").read_bytes())
    print(printable(f"Wrote {name}. Next: {typed_command(['waitline', 'run', name])}"))
    return 0
