"""Prints the share of each verdict over many seeds, or the details of one seed."""

import argparse
from collections import Counter, defaultdict

from tests.logs.rendering.files import STYLES, render
from tests.logs.rendering.tables import KINDS
from tests.logs.rendering.verdicts import VERDICTS, judge


def show(seed):
    """Print the first lines of a seed's file, the truth, and what was read."""
    rendering = render(seed)
    print(f"Seed {seed}: {rendering.kind}, {rendering.style}; columns {rendering.roles}")
    print(*rendering.text.splitlines()[:7], "...", sep="\n")
    print("Truth:", rendering.truth)
    judgement = judge(rendering)
    print("Read: ", judgement.found)
    for note in judgement.notes:
        print("Note:", note)
    print(f"Verdict: {judgement.verdict}. {judgement.reason}\n")


def survey(count):
    """Print the shares by kind of file and style of header, and the seeds that fail."""
    tallies = defaultdict(Counter)
    seeds = defaultdict(list)
    for seed in range(count):
        rendering = render(seed)
        try:
            verdict = judge(rendering).verdict
        except Exception as error:
            error.add_note(f"The seed was {seed}.")
            raise
        seeds[verdict].append(seed)
        for group in (rendering.kind, rendering.style, "all"):
            tallies[group][verdict] += 1
    print(f"{'':16}{'files':>6}", *(f"{verdict:>8}" for verdict in VERDICTS))
    for group in (*KINDS, *STYLES, "all"):
        if total := tallies[group].total():
            shares = (f"{tallies[group][verdict] / total:8.1%}" for verdict in VERDICTS)
            print(f"{group:16}{total:6}", *shares)
    for verdict in ("refused", "wrong"):
        print(f"{verdict} ({len(seeds[verdict])}):", *seeds[verdict])


def main():
    """Run the command."""
    parser = argparse.ArgumentParser(prog="python -m tests.logs.rendering", description=__doc__)
    parser.add_argument("count", nargs="?", type=int, default=600, help="how many seeds to try")
    parser.add_argument("--show", nargs="+", type=int, metavar="SEED", help="seeds to show")
    arguments = parser.parse_args()
    if arguments.show:
        for seed in arguments.show:
            show(seed)
    else:
        survey(arguments.count)


if __name__ == "__main__":
    main()
