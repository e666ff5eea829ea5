"""Open the planner's app in a browser. It listens on this computer only, until Ctrl-C."""

from pathlib import Path

from simulator.classics.parameters import Parameter
from simulator.cli import options
from simulator.messages.message import Option
from simulator.text.decoding import read_bytes


def main(arguments: list[str]) -> int:
    """Serve the app until it is interrupted, and return the exit status."""
    parser = options.new_parser("app", __doc__)
    add = parser.add_argument
    add("file", metavar="FILE", nargs="?", help="a report, a log or a .toml scenario to begin with")
    add("--port", metavar="N", help="0 for any that is free (default: 8484, if that is)")
    add("--no-browser", action="store_true", help="only print the address")
    given = parser.parse_args(arguments)
    port = options.optional(Parameter(Option("--port"), 0, 65535), given.port)
    data = None if given.file is None else read_bytes(given.file)

    import webbrowser
    from threading import Thread

    from simulator.app.server import serve
    from simulator.logs.log import InMemory

    def announce(address: str) -> None:
        print(f"Waitline is at {address}. Ctrl-C ends it.", flush=True)
        if not given.no_browser:
            Thread(target=webbrowser.open, args=[address], daemon=True).start()

    file = None if data is None else InMemory(Path(given.file).name, data)
    serve(file, port, announce)
    return 0
