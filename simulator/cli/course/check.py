"""Run every X.in under the paths, compare with X.out, and explain the first difference."""

import argparse
from collections import defaultdict
from pathlib import Path

from simulator.cli import options
from simulator.cli.course import grading_options
from simulator.errors import InputError
from simulator.grading.checking.cases import Checker, GradedCase, expected_for, find_inputs
from simulator.grading.checking.detection import detect, named_in
from simulator.grading.checking.junit import junit
from simulator.grading.comparing.explanation import Problem
from simulator.grading.solution import Solution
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
    given = _parser().parse_intermixed_args(arguments)
    timeout = options.number(grading_options.TIMEOUT, given.timeout)
    program = None if given.program is None else grading_options.program(given.program, timeout)
    if not (paths := find_inputs(given.paths)):
        raise InputError(f"no cases found: there is no .in file under {', '.join(given.paths)}")
    check_outputs([given.junit, given.html], [*paths, *filter(None, map(expected_for, paths))])
    stages = grading_options.stages(given.level, given)
    cases = (
        [GradedCase(path, stages) for path in paths]
        if stages
        else _detected(paths, given.self_checks)
    )

    checker = Checker(program, timeout, given.strict)
    problems: dict[Path, Problem | None] = {}
    try:
        for case in cases:
            problems[case.path] = checker.check(case)
            _show(case.path, problems[case.path], bool(program or expected_for(case.path)))
    finally:  # The cases that were finished are reported, whatever stopped the others.
        if given.junit and problems:
            write_whole(given.junit, junit(problems))
    failed = sum(map(bool, problems.values()))
    print(f"{len(cases) - failed} passed, {failed} failed")
    if given.html:
        print(printable(_write_page(given.html, cases, problems)))
    return FAILED if failed else 0


def _write_page(name: str, cases: list[GradedCase], problems: dict[Path, Problem | None]) -> str:
    """Returns what to say of it."""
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
    cases, chosen = [], defaultdict[str, list[int]](list)
    for path, stage in detect(paths, self_checks).items():
        if stage is None:
            raise InputError(f"cannot tell the level of {path}: give --level or --edition")
        cases.append(GradedCase(path, [stage]))
        if stage != named_in(path, self_checks):
            layout = stage.layout
            family = f"edition {layout.edition}, stage" if layout.edition else "level"
            chosen[
                family if layout.edition or not layout.self_checks else "--self-checks, level"
            ].append(layout.level)
    for family, numbers in chosen.items():
        which = either([str(number) for number in sorted(set(numbers))], "and")
        print(
            f"Read {counted(len(numbers), 'case')} as "
            f"{family}{'s' * (len(set(numbers)) > 1)} {which}."
        )
    return cases


def _show(path: Path, problem: Problem | None, compared: bool) -> None:
    if problem:
        print(printable(f"FAIL  {path}: {problem.headline}"), flush=True)
        grading_options.print_indented(problem.details)
    else:
        remark = "" if compared else " (it runs; there is no .out to compare)"
        print(printable(f"ok    {path}{remark}"), flush=True)
