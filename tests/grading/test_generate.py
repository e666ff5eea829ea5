"""`waitline generate` writes cases that catch every faulty program, and fail no correct one."""

from functools import cache
from random import Random

import pytest

from simulator.course import layouts
from simulator.course.editions import EDITIONS
from simulator.grading.catalogue import every_stage, level_stage
from simulator.grading.checking.cases import find_inputs
from simulator.grading.checking.detection import detect
from simulator.grading.generating import case_set
from simulator.grading.generating.topics import TOPICS, topics_of
from simulator.grading.hunting.situations import situations
from simulator.grading.trial_inputs import at_random
from tests.reference import naive, naive_editions
from tests.support.helpers import waitline, with_only_attrs

STAGES = {stage.layout.name: stage for stage in every_stage()}
# The other stages differ from one of these, or from a level, only in wording or in field order.
DISTINCT = [
    name
    for name, stage in STAGES.items()
    if stage.layout.edition in ("", "2022", "2023", "2024") or name == "edition 2019, stage 4"
]
SEEDS = [0, 1, 2]
WITH_MORE_SEEDS = ["level 1", "level 3", "level 4 --self-checks"]
SETS = [(name, seed) for name in DISTINCT for seed in SEEDS if seed == 0 or name in WITH_MORE_SEEDS]


@cache
def standard(name, seed):
    return case_set.standard_cases(STAGES[name], seed)


def naive_log(trial, fault=None):
    layout = trial.stage.layout
    if layout.edition:
        return naive_editions.log(layout.edition, trial.text(), layout.level, fault)
    return naive.log(layout.level, layout.self_checks, trial.text(), fault)


def catches(trial, right_log, fault):
    try:
        return naive_log(trial, fault) != right_log
    except (StopIteration, RuntimeError):  # The faulty program ran out of rests or services.
        return True


def faults_that_can_show(layout):
    fields = {*layout.header, *layout.row, layout.tail}
    faults = set()
    if layout.row:  # Times that are drawn from a seed never tie, and never lie on a half.
        faults |= {"python-rounding", "arrivals-first"}
        if layout.self_checks:
            faults.add("served-twice")
    if fields & {layouts.GREEDY, layouts.GREEDY_CHANCE}:
        faults.add("greedy-last")
    if fields & {layouts.REST, layouts.REST_CHANCE}:
        faults |= {"resting-is-idle", "stuck-after-rest", "two-faults"}
    return faults


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.mark.parametrize(("name", "seed"), SETS)
def test_every_fault_is_caught_and_another_order_of_summing_is_not(name, seed):
    solved = [(case.trial, naive_log(case.trial)) for case in standard(name, seed)]
    caught = {
        fault
        for fault in naive.ALL_FAULTS
        if any(catches(trial, right_log, fault) for trial, right_log in solved)
    }
    assert caught == faults_that_can_show(STAGES[name].layout)


@pytest.mark.parametrize(("name", "seed"), SETS)
def test_a_small_set_covers_every_situation_under_its_name(name, seed):
    cases = standard(name, seed)
    assert len(cases) <= 40
    assert not any(case.trial.degeneracy() for case in cases)
    assert sum(case.trial.customers >= 200 for case in cases) >= 2
    wanted = {topic.name for topic in topics_of(STAGES[name])}
    shown = {case.name: situations(case.trial) for case in cases if case.trial.customers <= 20}
    assert wanted <= set().union(*shown.values())
    assert all(title in shown[title] for title in wanted & set(shown))


@pytest.mark.parametrize("name", DISTINCT)
def test_hunt_meets_no_situation_that_is_not_a_topic(name):
    random = Random(0)
    met = set().union(*(situations(at_random(STAGES[name], random)) for _ in range(50)))
    assert met <= {topic.name for topic in topics_of(STAGES[name])}


def test_every_topic_belongs_to_a_level():
    levels = [stage for stage in every_stage() if not stage.layout.edition]
    assert {topic for stage in levels for topic in topics_of(stage)} == set(TOPICS)


@pytest.mark.parametrize("name", WITH_MORE_SEEDS)
def test_another_seed_gives_other_inputs_under_the_same_names(name):
    public, hidden = standard(name, 0), standard(name, 1)
    assert [case.name for case in public] == [case.name for case in hidden]
    assert not {case.trial.text() for case in public} & {case.trial.text() for case in hidden}


@pytest.mark.parametrize("name", ["edition 2022, stage 5", "edition 2023, stage 2"])
def test_only_a_marked_case_depends_on_which_self_check_is_taken(name, monkeypatch):
    stage = STAGES[name]
    cases = [
        *standard(name, 0),
        *case_set.random_cases(stage, 0, 30),
        *case_set.degenerate_cases(stage, 0),
    ]
    lowest = [naive_log(case.trial) for case in cases]
    run = naive.run
    monkeypatch.setattr(naive, "run", lambda day, fault, **rules: run(day, fault))
    differ = [
        case.name for case, log in zip(cases, lowest, strict=True) if naive_log(case.trial) != log
    ]
    assert differ == [case.name for case in cases if "unspecified" in case.name]
    assert len(differ) == (1 if "2022" in name else 0)


@pytest.mark.parametrize(
    ("flags", "stage"),
    [
        (["--level", 4, "--self-checks", "--unsorted"], level_stage(4, True)),
        (["--edition", 2019, "--stage", 1], EDITIONS["2019"].stages[0]),
        (["--edition", 2025, "--unsorted"], EDITIONS["2025"].stages[0]),
    ],
    ids=range(3),
)
def test_the_files_are_right_and_check_needs_no_flag(flags, stage, tmp_path):
    assert waitline("generate", *flags, "--degenerate", "--count", 3, "-o", tmp_path).status == 0
    paths = find_inputs([str(tmp_path)])
    layout = stage.layout
    assert sum("random" in path.name for path in paths) == 3
    for path in paths:
        if layout.edition:
            expected = naive_editions.log(layout.edition, path.read_text(), layout.level)
        else:
            expected = naive.log(layout.level, layout.self_checks, path.read_text())
        assert path.with_suffix(".out").read_text() == expected
    small = [path for path in paths if "large" not in path.name]
    assert set(detect(small, False).values()) == {stage}


def test_simultaneous_arrivals_with_ids_are_marked_and_written_only_on_request():
    stage = EDITIONS["2024"].stages[0]
    cases = [*standard(stage.layout.name, 0), *case_set.degenerate_cases(stage, 0)]
    names = [case.name for case in cases if "two arriving together" in situations(case.trial)]
    assert names == ["degenerate: unspecified: two arrivals at one instant"]


def test_a_whole_edition_with_only_attrs(tmp_path):
    assert with_only_attrs("generate", "--edition", 2023, "-o", tmp_path).status == 0
    assert sorted(path.name for path in (tmp_path / "2023").iterdir()) == ["stage1", "stage2"]
    ran = waitline("check", *tmp_path.glob("*/*/0*.in"))
    assert ran.status == 0
    assert "as edition 2023, stages 1 and 2" in ran.out


def test_edits_are_kept_and_a_second_set_goes_beside_the_first(tmp_path):
    def generate(*flags):
        return waitline("generate", "--level", 1, "-o", tmp_path, *flags)

    generate()
    inputs = sorted(tmp_path.glob("*.in"))
    inputs[0].write_text("1\n0.5\n")
    inputs[0].with_suffix(".out").unlink()
    inputs[1].with_suffix(".out").write_text("edited\n")
    inputs[2].write_bytes(inputs[2].read_bytes().replace(b"\n", b"\r\n"))
    edited = contents(tmp_path)
    again = generate()
    assert contents(tmp_path) == edited
    assert "Wrote 0 cases" in again.out
    assert "left 2 cases alone" in again.err

    assert "set2" in generate("--seed", 7).err
    assert "Wrote 1 case " in generate("--seed", 7, "--count", 1).out
    after = contents(tmp_path)
    assert edited.items() <= after.items()
    assert sum("set2" in name for name in after) == 2 * (len(inputs) + 1)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ([], "--level or --edition"),
        (["--level", 3, "--self-checks"], "levels 4 and 5"),
        (["--level", 3, "--stage", 1], "--edition"),
        (["--edition", 2023, "--stage", 3], "1 to 2"),
        (["--level", 5, "--unsorted"], "drawn from a seed"),
        (["--level", 1, "--count", "many"], "--count"),
        (["--level", 1, "--seed", "x"], "seed"),
        (["--level", 1, "-o", __file__], "cannot make"),
    ],
    ids=range(8),
)
def test_a_wrong_call_writes_nothing(flags, words, tmp_path):
    assert waitline("generate", "-o", tmp_path / "cases", *flags).refuses(words)
    assert not list(tmp_path.iterdir())
