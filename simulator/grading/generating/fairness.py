"""Telling whether correct programs may print different logs for an input.

Such an input would cost a student marks for no fault. Apart from degenerate inputs there are two
kinds: a mean wait that lies on a half, and a choice of self-check that the course leaves open.
"""

from simulator.course.editions import EDITIONS
from simulator.course.format import three_decimals
from simulator.course.layouts import SELF_CHECKS
from simulator.grading.comparing.choices import has_self_check_choice
from simulator.grading.comparing.unspecified import distance_from_a_half
from simulator.grading.trial_inputs import TrialInput

# In thousandths. It is wider than the distance at which `check` excuses the other rounding, as
# passing over an input costs nothing.
_SAFE_DISTANCE_FROM_A_HALF = 1e-4


def is_fair(trial: TrialInput) -> bool:
    """Return whether every correct program prints the same log for this input."""
    return not (trial.degeneracy() or has_mean_near_a_half(trial) or leaves_self_check_open(trial))


def has_mean_near_a_half(trial: TrialInput) -> bool:
    """Return whether the order of summing the waits might decide which way their mean rounds."""
    return distance_from_a_half(_mean_wait(trial)) < _SAFE_DISTANCE_FROM_A_HALF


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
    self_checks = int(trial.header.get(SELF_CHECKS, 0))
    if not (stage.lowest_self_check and has_self_check_choice(stage, self_checks)):
        return False
    first_freed = EDITIONS[stage.layout.edition]._replace(lowest_self_check=False)
    other_stage = stage._replace(start=first_freed.start)
    return "".join(stage.log(trial.given())) != "".join(other_stage.log(trial.given()))


def _mean_wait(trial: TrialInput) -> float:
    run = trial.stage.start(trial.given())
    for _ in run:
        pass
    return run.statistics().mean_wait
