"""Write a set of test cases, as .in and .out pairs, that covers every situation of a level."""

import argparse
from pathlib import Path

from simulator.classics.parameters import Parameter
from simulator.classics.seeds import SEED
from simulator.cli import options
from simulator.cli.course import grading_options
from simulator.course.stage import CourseStage
from simulator.errors import InputError
from simulator.grading.generating import case_set
from simulator.grading.generating.saving import SavedSet, folder_of, save
from simulator.messages.message import Message, Option
from simulator.messages.phrases import counted
from simulator.report.progress import progress_bar
from simulator.text.console import printable, tell
from simulator.text.files import make_folder

COUNT = Parameter(Option("--count"), 0, 9999)
DEFAULT_SEED = 0


def _parser() -> argparse.ArgumentParser:
    parser = options.new_parser("generate", __doc__)
    add = parser.add_argument
    add("--level", type=int, choices=grading_options.LEVELS)
    grading_options.add_edition(parser)
    add("--stage", type=int, metavar="N", help="of the edition (default: all)")
    add("-o", "--output", metavar="DIR", required=True, help="the folder; no file is replaced")
    add(
        "--seed",
        default=str(DEFAULT_SEED),
        help=f"another gives other inputs with the same coverage (default: {DEFAULT_SEED})",
    )
    add("--count", metavar="N", default="0", help="add N random cases for each level or stage")
    add("--degenerate", action="store_true", help="add cases such as a capacity of 0")
    add("--unsorted", action="store_true", help="add cases whose arrivals are out of order")
    return parser


def main(arguments: list[str]) -> int:
    """Run `waitline generate`, and return its exit status."""
    parser = _parser()
    given = parser.parse_args(arguments)
    if not given.output:
        parser.error("argument -o/--output: expected a folder")
    stages = grading_options.required_stages(given)
    seed = options.number(SEED, given.seed)
    count = options.number(COUNT, given.count)
    if given.unsorted and not any(stage.layout.row for stage in stages):
        raise InputError(
            Message(
                "grading.no_rows_to_shuffle",
                option=Option("--unsorted"),
                stage=stages[0].layout.name,
            )
        )
    for stage in stages:
        folder = folder_of(stage, Path(given.output))
        make_folder(folder, Option("--output"))
        with progress_bar() as update:
            update(f"Generating {stage.layout.name}", None)
            cases = case_set.standard_cases(stage, seed)
            if given.degenerate:
                cases += case_set.degenerate_cases(stage, seed)
            if given.unsorted:
                cases += case_set.unsorted_cases(stage, seed)
            cases += case_set.random_cases(stage, seed, count)
            saved = save(cases, folder)
        _show(saved, stage, folder)
    return 0


def _show(saved: SavedSet, stage: CourseStage, folder: Path) -> None:
    """Print what was written for one stage, and what a grader should know about it."""
    name = stage.layout.name
    summary = f"Wrote {counted(len(saved.written), 'case')} for {name} to {folder}"
    if saved.present:
        summary += f", and found {len(saved.present):,} there already"
    print(printable(f"{summary}."))
    for path in saved.written:
        if case_set.UNSPECIFIED in path.name:
            print(f"The course's text may leave open the log of {path.name}.")
    if saved.label:
        note = Message("grading.further_set", folder=folder, stage=name, mark=saved.label)
        tell(printable(f"waitline: note: {note}"))
    if saved.conflicting:
        names = [path.name for path in saved.conflicting]
        warning = Message("grading.cases_kept", count=len(names), paths=names)
        tell(f"waitline: warning: {warning}")
