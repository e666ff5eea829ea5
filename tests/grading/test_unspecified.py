"""A difference on an unspecified point is told from a real fault, and never excuses one."""

import re
from random import Random

import pytest

from simulator.course.editions import EDITIONS
from simulator.grading.catalogue import level_stage
from simulator.grading.comparing.explanation import explain
from simulator.grading.program import ProgramOutput
from simulator.grading.solution import Solution
from simulator.report.timeline.of_level import moves_of
from tests.reference import naive, naive_editions

ARRIVALS = "the order of customers who arrive at the same time"
SELF_CHECK = "the choice among self-checks that finish at the same time"
TIED = "1 1 3\n7 0.5\n4 0.5\n9 3\n"
SWAPPED = "1 1 3\n4 0.5\n7 0.5\n9 3\n"


def solved(edition, text):
    return Solution.of(text.encode(), EDITIONS[edition].stages)


def judged(solution, log, expected=None, **how):
    """Return the problem of a program that printed this log."""
    wanted = solution.log if expected is None else expected
    return explain(wanted.encode(), ProgramOutput(log.encode()), solution, **how)


def said(problem):
    return " ".join(" ".join(problem.details).split())


def every_log(servers, capacity, rows):
    """Return every log of 2024 whose events go by time, then by arrival, and then in any order."""
    logs = set()

    def step(pending, idle, lines, printed, waits):
        if not pending:
            mean = naive.rounded(sum(waits) / len(waits))
            logs.add(f"{printed}[{mean} {len(waits)} {len(rows) - len(waits)}]\n")
        for event in pending:
            if event[:2] > min(pending)[:2]:
                continue
            now, came, who, kind, place = event
            rest = [other for other in pending if other != event]
            free, queues, waited = set(idle), [list(line) for line in lines], list(waits)
            room = [n for n in range(servers) if len(queues[n]) < capacity]
            if kind == "arrives" and free:
                rest.append((now, came, who, "serves by", min(free)))
                free.remove(min(free))
            elif kind == "arrives" and room:
                queues[room[0]].append((came, who))
                rest.append((now, came, who, "waits at", room[0]))
            elif kind == "arrives":
                rest.append((now, came, who, "leaves", 0))
            elif kind == "serves by":
                waited.append(now - came)
                rest.append((now + 1, came, who, "done", place))
            elif kind == "done" and queues[place]:
                rest.append((now, *queues[place].pop(0), "serves by", place))
            elif kind == "done":
                free.add(place)
            words = f"{kind} server {place + 1}" if " " in kind else kind
            step(rest, free, queues, f"{printed}{now:.3f} customer {who} {words}\n", waited)

    arrivals = [(time, time, who, "arrives", 0) for who, time in rows]
    step(arrivals, range(servers), [[]] * servers, "", [])
    return logs


def damaged(log, random):
    """Return a log with two neighbouring lines swapped, a line dropped or a digit changed."""
    lines = log.splitlines(keepends=True)
    at = random.randrange(len(lines) - 1)
    how = random.choice(["swap", "swap", "drop", "digit"])
    if how == "swap":
        lines[at], lines[at + 1] = lines[at + 1], lines[at]
    elif how == "drop":
        del lines[at]
    else:
        lines[at] = re.sub(r"(?<= )\d", str(random.randint(1, 4)), lines[at])
    return "".join(lines)


@pytest.mark.parametrize("seed", range(20))
def test_exactly_the_logs_of_some_order_of_tied_customers_are_excused(seed):
    random = Random(seed)
    servers, capacity = random.randint(1, 2), random.randint(0, 2)
    times = [0, *random.sample([0, 0, 0.5, 1, 1, 2], 3)]
    rows = list(zip(random.sample(range(5), 4), times, strict=True))
    text = f"{servers} {capacity} 4\n" + "".join(f"{who} {time}\n" for who, time in rows)
    solution = solved("2024", text)
    permissible = every_log(servers, capacity, rows)
    assert solution.log in permissible
    for log in random.choices(sorted(permissible), k=15):
        for printed in log, damaged(log, random), damaged(log, random):
            problem = judged(solution, printed)
            assert (problem is None) == (printed == solution.log)
            if problem:
                point = problem.unspecified and str(problem.unspecified)
                assert point == (ARRIVALS if printed in permissible else None), (text, printed)


def test_a_fault_after_a_tie_is_explained_in_place_of_the_tie():
    log = naive_editions.log("2025", SWAPPED).replace("4.000 customer 9", "4.500 customer 9")
    problem = judged(solved("2025", TIED), log)
    assert (problem.unspecified, problem.headline) == (None, "line 10 differs")
    assert problem.lines == ("4.000 customer 9 done", "4.500 customer 9 done")
    assert "customer 9 is done at 4.500, not at 4.000" in said(problem)
    assert f"part at line 1, but only over {ARRIVALS}" in said(problem)


def test_a_tie_excuses_no_crash_no_line_end_and_no_wrong_expected_file():
    solution, log = solved("2024", TIED), naive_editions.log("2024", SWAPPED)
    assert judged(solution, log, strict=True).unspecified
    crashed = ProgramOutput(log.encode(), failure="crashed with exit status 1")
    assert not explain(solution.log.encode(), crashed, solution).unspecified
    assert judged(solution, log.replace("\n", "\r\n"), strict=True).kind == "bytes"
    assert not judged(solution, log + "bye\n").unspecified
    assert not judged(solution, log, expected=solution.log.replace("4.000", "5.000")).unspecified
    assert judged(solution, solution.log, expected=log).unspecified


def test_thousands_of_tied_customers_in_any_order():
    rows = [f"{who} {who // 1000}\n" for who in range(3000)]
    solution = solved("2024", "500 1 3000\n" + "".join(rows))
    Random(1).shuffle(rows)
    shuffled = solved("2024", "500 1 3000\n" + "".join(rows))
    assert str(judged(solution, shuffled.log).unspecified) == ARRIVALS


def shop_with_self_checks(random, unsorted):
    """Return the header's first fields, and the arrivals and services of a day full of ties."""
    arrivals = [random.randint(0, 5) for _ in range(10)]
    if not unsorted:
        arrivals.sort()
    header = random.randint(0, 1), random.randint(2, 3), random.randint(1, 3)
    return header, arrivals, [random.randint(1, 3) for _ in arrivals]


@pytest.mark.parametrize("unsorted", [False, True])
def test_either_rule_for_self_checks_is_excused_in_the_editions_only(unsorted):
    random = Random(1)
    differing = 0
    for _ in range(150):
        (servers, machines, capacity), arrivals, services = shop_with_self_checks(random, unsorted)
        header = f"{servers} {machines} {capacity} 10"
        rows = "".join(f"{a} {s}\n" for a, s in zip(arrivals, services, strict=True))
        text = f"{header}\n{rows}" + "0\n" * 10
        lowest = naive.run(naive.parse(4, True, text), lowest=True)
        if problem := judged(solved("2021-self-check", text), lowest):
            differing += 1
            assert str(problem.unspecified) == SELF_CHECK
            assert not judged(
                Solution.of(text.encode(), [level_stage(4, True)]), lowest
            ).unspecified

        text = f"{header} 0\n" + "".join(f"{value}\n" for value in arrivals + services)
        solution = solved("2022", text)
        for fault in None, "served-twice", "arrivals-first":
            logs = []
            for mistake in fault, None:
                people = [(float(time), 1.0, False) for time in arrivals]
                day = servers, machines, capacity, people, iter(services * 3), iter([0] * 30)
                logs.append(naive_editions.reworded(naive.run(day, mistake), "2022", 5, None))
            if problem := judged(solution, logs[0]):
                assert bool(problem.unspecified) == (logs[0] == logs[1]), text
    assert differing >= 5


def test_an_arrival_must_still_take_the_lowest_idle_self_check():
    solution = solved("2023", "0 2 1 0\n0.5\n")
    problem = judged(solution, solution.log.replace("self-check 1", "self-check 2"))
    assert (problem.kind, problem.unspecified) == ("choice of server", None)


@pytest.mark.parametrize(
    ("text", "last", "is_excused"),
    [
        ("1 1\n0.1 0.901\n0.3 1\n", "[0.350 2 0]\n[0.351 2 0]", True),
        ("1 1\n0.1 0.901\n0.3 1\n", "[0.349 2 0]\n[0.352 2 0]\n[0.350 2 1]\n[0.351 2 1]", False),
        ("1 1\n0 1\n0.875 1\n", "[0.062 2 0]", False),  # This sum is exact in any order.
    ],
)
def test_a_mean_on_a_half_may_be_either_neighbour(text, last, is_excused):
    solution = Solution.of(text.encode(), [level_stage(2, False)])
    events, _, own = solution.log.rstrip().rpartition("\n")
    for line in set(last.splitlines()) - {own}:
        assert bool(judged(solution, f"{events}\n{line}\n").unspecified) == is_excused
        assert not judged(solution, f"{events}\n{line}\nbye\n").unspecified


@pytest.mark.parametrize("edition", ["2024", "2025"])
def test_a_tie_among_customers_with_ids_goes_by_arrival(edition):
    text = "1 1 2\n9 0\n3 1\n"
    problem = judged(solved(edition, text), naive_editions.log(edition, text, 1, "arrivals-first"))
    assert not problem.unspecified
    assert "arrival (by time, then by row)" in said(problem)
    assert "customer number" not in said(problem)


@pytest.mark.parametrize(
    ("edition", "text", "source"),
    [
        ("2021-self-check", "1 1 1\n0 1\n2\n", "for 2, the next length in the list"),
        ("2022", "1 1 1 1\n0\n1\n", "U from `Random(3)`"),
        ("2020", "1 1 1 1 1 1 1 1", "U from `seed + 2`"),
    ],
)
def test_a_rest_is_put_down_to_its_own_editions_source(edition, text, source):
    solution = solved(edition, text)
    assert any(source in move.rule for move in moves_of(solution.stage, solution.given, 0))
