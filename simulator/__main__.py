"""``python -m simulator`` is the ``waitline`` command."""

from simulator.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
