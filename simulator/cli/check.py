"""Run every X.in under the paths, compare with X.out, and explain the first difference."""

import argparse
from pathlib import Path

from simulator.cli import grading_options, options
from simulator.cli.level import NUMBERS, load_level
from simulator.core.errors import InputError
from simulator.grading.cases import Case, check, find_inputs, level_in_path
from simulator.grading.junit import junit
from simulator.grading.program import Program
from simulator.text.console import FAILED, printable
from simulator.text.files import check_outputs, write_whole


def _parser() -> argparse.ArgumentParser:
    parser = options.new_parser("check", __doc__)
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH", help="folders or .in files")
    add("--level", type=int, choices=NUMBERS, help="default: the levelN in each case's path")
    grading_options.add_self_checks(parser)
    grading_options.add_program(parser, required=False)
    add("--strict", action="store_true", help="compare bytes, line ends and all")
    add("--junit", metavar="FILE", help="write a JUnit XML report")
    return parser


def main(arguments: list[str]) -> int:
    given = _parser().parse_intermixed_args(arguments)
    timeout = options.number(grading_options.TIMEOUT, given.timeout)
    program = None if given.program is None else Program.parse(given.program)
    cases = [_case(path, given.level, given.self_checks) for path in find_inputs(given.paths)]
    if not cases:
        raise InputError(f"no cases found: there is no .in file under {', '.join(given.paths)}")
    check_outputs([given.junit], [path for c in cases for path in (c.path, c.expected) if path])

    problems: dict[Path, list[str]] = {}
    try:
        return _check_each(cases, program, timeout, given.strict, problems)
    finally:  # The cases that were finished are reported, whatever stopped the others.
        if given.junit and problems:
            write_whole(given.junit, junit(problems))


def _check_each(
    cases: list[Case],
    program: Program | None,
    timeout: float,
    strict: bool,
    problems: dict[Path, list[str]],
) -> int:
    for case in cases:
        problem = problems[case.path] = check(case, program, timeout, strict)
        if problem:
            print(printable(f"FAIL  {case.path}: {problem[0]}"), flush=True)
            grading_options.print_indented(problem[1:])
        else:
            remark = "" if case.expected or program else " (it runs; there is no .out to compare)"
            print(printable(f"ok    {case.path}{remark}"), flush=True)
    failed = sum(map(bool, problems.values()))
    print(f"{len(cases) - failed} passed, {failed} failed")
    return FAILED if failed else 0


def _case(path: Path, level: int | None, self_checks: bool) -> Case:
    named, named_self_checks = level_in_path(path)
    if (number := level or named) is None:
        raise InputError(
            f"cannot tell the level of {path}: give --level, or put levelN in its path"
        )
    self_checks = self_checks or (named_self_checks and number == named)
    grading_options.require_layout(number, self_checks)
    return Case(path, load_level(number), self_checks)
