"""``python -m levels --edition 2022 < test.in``: the course's other editions."""

from simulator.course.edition_driver import main

if __name__ == "__main__":
    raise SystemExit(main())
