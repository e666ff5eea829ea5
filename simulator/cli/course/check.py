"""Run every X.in under the paths, compare with X.out, and explain the first difference."""

import argparse
from collections import defaultdict
from pathlib import Path

from simulator.cli import options
from simulator.cli.course import grading_options
from simulator.course.layouts import Layout
from simulator.errors import InputError
from simulator.grading.checking.cases import Checker, GradedCase, expected_for, find_inputs
from simulator.grading.checking.detection import detect, named_in
from simulator.grading.checking.junit import junit
from simulator.grading.comparing.explanation import Problem
from simulator.grading.solution import Solution
from simulator.messages.message import Message
from simulator.messages.phrases import counted, either
from simulator.text.console import FAILED, printable
from simulator.text.decoding import read_bytes
from simulator.text.files import check_outputs, write_whole


def _parser() -> argparse.ArgumentParser:
    parser = options.new_parser("check", __doc__)
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH", help="folders or .in files")
    add(
        "--level",
        type=int,
        choices=grading_options.LEVELS,
        help="default: worked out for each case",
    )
    grading_options.add_edition(parser)
    grading_options.add_program(parser, required=False)
    add("--strict", action="store_true", help="compare bytes, line ends and all")
    add("--junit", metavar="FILE", help="write a JUnit XML report")
    add("--html", metavar="FILE", help="write a page that plays the first failing case")
    return parser


def main(arguments: list[str]) -> int:
    """Run `waitline check`, and return 0 if every case passes or 1 if any fails."""
    given = _parser().parse_intermixed_args(arguments)
    timeout = options.number(grading_options.TIMEOUT, given.timeout)
    program = None if given.program is None else grading_options.program(given, timeout)
    paths = find_inputs(given.paths)
    if not paths:
        raise InputError(Message("grading.no_cases", paths=given.paths))
    expected_logs = [expected for path in paths if (expected := expected_for(path))]
    check_outputs([given.junit, given.html], [*paths, *expected_logs])
    if stages := grading_options.stages(given.level, given):
        cases = [GradedCase(path, stages) for path in paths]
    else:
        cases = _detected(paths, given.self_checks)

    checker = Checker(program, timeout, given.strict)
    problems: dict[Path, Problem | None] = {}
    try:
        for case in cases:
            problems[case.path] = checker.check(case)
            _show(case.path, problems[case.path], compared=bool(program or expected_for(case.path)))
    finally:  # The cases that were finished are reported, whatever stopped the others.
        if given.junit and problems:
            write_whole(given.junit, junit(problems))
    failed = sum(problem is not None for problem in problems.values())
    print(f"{len(cases) - failed} passed, {failed} failed")
    if given.html:
        print(printable(_write_page(given.html, cases, problems)))
    return FAILED if failed else 0


def _write_page(name: str, cases: list[GradedCase], problems: dict[Path, Problem | None]) -> str:
    """Write the page that plays the first failing case, and return a sentence that says so."""
    from simulator.report.timeline.of_failure import failure_page

    reason = "no log differs"
    for case in cases:
        if (problem := problems[case.path]) and problem.index is not None:
            try:
                solution = Solution.of(read_bytes(case.path), case.stages)
                write_whole(name, failure_page(solution, problem, case.path.name))
            except InputError as error:
                reason = f"for {case.path}, {error}"
            else:
                return f"Wrote {name}, which plays {case.path}."
    return f"Wrote no page: {reason}."


def _detected(paths: list[Path], self_checks: bool) -> list[GradedCase]:
    """Return each case with its stage worked out. Print the stages that no path had named."""
    cases = []
    unnamed: dict[str, list[int]] = defaultdict(list)
    for path, stage in detect(paths, self_checks).items():
        if stage is None:
            raise InputError(
                Message(
                    "grading.level_unknown", path=path, options=grading_options.LEVEL_OR_EDITION
                )
            )
        cases.append(GradedCase(path, [stage]))
        if stage != named_in(path, self_checks):
            unnamed[_family(stage.layout)].append(stage.layout.level)
    for family, numbers in unnamed.items():
        distinct = [str(number) for number in sorted(set(numbers))]
        noun = f"{family}s" if len(distinct) > 1 else family
        print(f"Read {counted(len(numbers), 'case')} as {noun} {either(distinct, 'and')}.")
    return cases


def _family(layout: Layout) -> str:
    """Return the words that come before the number of a level or a stage."""
    if layout.edition:
        return f"edition {layout.edition}, stage"
    return "--self-checks, level" if layout.self_checks else "level"


def _show(path: Path, problem: Problem | None, compared: bool) -> None:
    """Print the result of one case. ``compared`` is false if there was no log to compare with."""
    if problem:
        print(printable(f"FAIL  {path}: {problem.headline}"), flush=True)
        grading_options.print_indented(problem.details)
    else:
        remark = "" if compared else " (it runs; there is no .out to compare)"
        print(printable(f"ok    {path}{remark}"), flush=True)
