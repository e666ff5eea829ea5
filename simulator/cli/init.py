"""Write a commented scenario to start from. An existing file is never overwritten."""

import shlex
from importlib.resources import files

from simulator.cli import options
from simulator.text.files import check_new, write_whole

DEFAULT_NAME = "scenario.toml"


def main(arguments: list[str]) -> int:
    parser = options.new_parser("init", __doc__)
    parser.add_argument("file", metavar="FILE", nargs="?", default=DEFAULT_NAME)
    name = parser.parse_args(arguments).file
    check_new(name)
    write_whole(name, files("simulator.scenario").joinpath("starter.toml").read_bytes())
    print(f"Wrote {name}. Next: waitline run {shlex.quote(name)}")
    return 0
