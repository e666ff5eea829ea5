"""Run every X.in under the paths, compare with X.out, and explain the first difference."""

import argparse
from collections.abc import Iterator

from simulator.cli import options
from simulator.cli.course import case_options, grading_options
from simulator.errors import InputError
from simulator.grading.checking.cases import GradedCase, expected_for, files_of, find_inputs
from simulator.grading.checking.checker import Checker
from simulator.grading.checking.results import NOT_RUN, CaseResult
from simulator.grading.comparing.explanation import Problem
from simulator.grading.program import Program
from simulator.report.marks.as_json import check_json
from simulator.report.marks.junit import junit
from simulator.report.marks.one_program import case_text, check_summary
from simulator.text.console import FAILED, printable
from simulator.text.files import check_outputs, write_whole


def _parser() -> argparse.ArgumentParser:
    parser = options.new_parser("check", __doc__)
    parser.add_argument("paths", nargs="+", metavar="PATH", help="folders or .in files")
    case_options.add(parser, program_required=False)
    parser.add_argument(
        "--html", metavar="FILE", help="write a page that plays the first failing case"
    )
    return parser


def main(arguments: list[str]) -> int:
    """Run `waitline check`, and return 0 if every case passes or 1 if any fails."""
    given = _parser().parse_intermixed_args(arguments)
    timeout = options.number(grading_options.TIMEOUT, given.timeout)
    program = (
        grading_options.named_program(given) if given.program is not None or given.drivers else None
    )
    paths = find_inputs(given.paths)
    check_outputs([given.junit, given.html], files_of(paths))
    cases = case_options.cases(paths, given)
    if program:
        grading_options.check_drivers(program, (stage for case in cases for stage in case.stages))

    results: list[CaseResult] = []
    try:
        for result in _results(cases, program, given, timeout):
            results.append(result)
            if not given.json:
                compared = bool(program or expected_for(result.path))
                print(case_text(result, compared), flush=True)
    except InputError as error:  # The program cannot start.
        problem = Problem(NOT_RUN, str(error))
        results += [CaseResult(path, problem) for path in paths[len(results) :]]
        if given.json:
            options.print_json(check_json(results))
        raise
    finally:  # The cases that were finished are reported, whatever stopped the others.
        if given.junit and results:
            write_whole(given.junit, junit({"waitline check": results}))
    if given.json:
        options.print_json(check_json(results))
    else:
        print(check_summary(results, given.allow_unspecified))
    if given.html:
        case_options.say(printable(_write_page(given.html, cases, results)), given)
    return 0 if all(result.passed for result in results) else FAILED


def _results(
    cases: list[GradedCase], program: Program | None, given: argparse.Namespace, timeout: float
) -> Iterator[CaseResult]:
    """Check one case after another. Raise InputError if the program cannot start."""
    if program:
        grading_options.note_shadowing(program, timeout)
    checker = Checker(program, timeout, given.strict)
    for case in cases:
        try:
            loaded = case.load()
        except InputError as error:
            yield CaseResult(case.path, Problem("unread", str(error)))
        else:
            yield CaseResult(case.path, checker.check(loaded), given.allow_unspecified)


def _write_page(name: str, cases: list[GradedCase], results: list[CaseResult]) -> str:
    """Write the page that plays the first failing case, and return a sentence that says so."""
    from simulator.report.timeline.of_failure import failure_page

    reason = "no log differs"
    pairs = zip(cases, results, strict=True)
    for case, result in sorted(pairs, key=lambda pair: pair[1].status == "unspecified"):
        if result.problem is None or result.problem.index is None:
            continue
        try:
            loaded = case.load()
            if loaded.solution is None:
                raise InputError(loaded.refusal)
            write_whole(name, failure_page(loaded.solution, result.problem, case.path.name))
        except InputError as error:
            reason = f"for {case.path}, {error}"
        else:
            return f"Wrote {name}, which plays {case.path}."
    return f"Wrote no page: {reason}."
