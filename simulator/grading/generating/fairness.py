"""Telling whether correct programs may print different logs for an input.

Such an input would cost a student marks for no fault. Apart from degenerate inputs there are two
kinds: a mean wait that lies on a half, and a choice of self-check that the course leaves open.
"""

from simulator.course.editions import EDITIONS
from simulator.course.format import three_decimals
from simulator.course.layouts import SELF_CHECKS
from simulator.grading.trial_inputs import TrialInput

_NEAR_A_HALF = 1e-4  # In thousandths. It is far more than the rounding error of any sum here.


def is_fair(trial: TrialInput) -> bool:
    """Return whether every correct program prints the same log for this input."""
    return not (trial.degeneracy() or has_mean_near_a_half(trial) or leaves_self_check_open(trial))


def has_mean_near_a_half(trial: TrialInput) -> bool:
    """Return whether the order of summing the waits might decide which way their mean rounds."""
    return abs(_mean_wait(trial) * 1000 % 1 - 0.5) < _NEAR_A_HALF


def has_mean_exactly_on_a_half(trial: TrialInput) -> bool:
    """Return whether the mean wait is a half that Java rounds up and Python rounds down.

    Only sixteenths count. Waits in eighths give those exactly, in any order of summing.
    """
    mean = _mean_wait(trial)
    return (mean * 16).is_integer() and three_decimals(mean) != f"{mean:.3f}"


def leaves_self_check_open(trial: TrialInput) -> bool:
    """Return whether the log depends on which of two self-checks that free together is taken.

    In 2022 and 2023 most programs take the lowest-numbered, and some the first that came free.
    """
    stage = trial.stage
    if not stage.lowest_self_check or trial.header.get(SELF_CHECKS, 0) < 2:
        return False
    first_freed = EDITIONS[stage.layout.edition]._replace(lowest_self_check=False)
    other_stage = stage._replace(start=first_freed.start)
    return "".join(stage.log(trial.given())) != "".join(other_stage.log(trial.given()))


def _mean_wait(trial: TrialInput) -> float:
    run = trial.stage.start(trial.given())
    for _ in run:
        pass
    return run.statistics().mean_wait
