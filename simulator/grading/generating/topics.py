"""The situations that a set of cases covers, and the stages in which each can come up.

The list is fixed, and is not whatever a search happens to find. That is why every seed gives the
same coverage, under the same names.
"""

from enum import Enum, Flag, auto
from typing import NamedTuple

from simulator.course import layouts
from simulator.course.stage import CourseStage


class StageFeature(Flag):
    """Something that the input of a stage can express."""

    NONE = 0
    ROWS = auto()  # The arrival times are written out, so events can be made to coincide.
    JOINT_ARRIVALS = auto()  # Two arrivals at one instant are not degenerate.
    SERVICE_TIMES = auto()  # The service times are written out.
    LONG_LINES = auto()
    GREEDY = auto()
    RESTS = auto()
    REST_LENGTHS = auto()  # The rests are written out.
    SELF_CHECKS = auto()


class Timing(Enum):
    """How the times of an input are chosen. Those of a stage without rows are always apart."""

    APART = auto()  # Thousandths, with no two events at one instant by chance.
    TIED = auto()  # Multiples of a coarse step that a double holds exactly.
    INEXACT = auto()  # Multiples of a step such as 0.1, whose sums miss a tie by one bit.
    HALVES = auto()  # Halves of a thousandth.


class Topic(NamedTuple):
    """A situation as `hunt` names it, with the features and the timing that bring it about."""

    name: str
    needs: StageFeature = StageFeature.NONE
    timing: Timing = Timing.APART


def features(stage: CourseStage) -> StageFeature:
    """Return all that the input of a stage can express."""
    layout = stage.layout
    fields = {*layout.header, *layout.row, layout.tail}
    has_ids = layouts.ID in fields
    lists_services = layouts.LISTED_SERVICE in fields and not has_ids
    present = {
        StageFeature.ROWS: bool(layout.row),
        StageFeature.JOINT_ARRIVALS: bool(layout.row) and not has_ids,
        StageFeature.SERVICE_TIMES: layouts.SERVICE in fields or lists_services,
        StageFeature.LONG_LINES: layouts.CAPACITY in fields,
        StageFeature.GREEDY: bool(fields & {layouts.GREEDY, layouts.GREEDY_CHANCE}),
        StageFeature.RESTS: bool(fields & {layouts.REST, layouts.REST_CHANCE}),
        StageFeature.REST_LENGTHS: layouts.REST in fields,
        StageFeature.SELF_CHECKS: layout.self_checks,
    }
    found = StageFeature.NONE
    for feature, is_present in present.items():
        if is_present:
            found |= feature
    return found


_ROWS = StageFeature.ROWS
_LONG_LINES = StageFeature.LONG_LINES
_GREEDY = StageFeature.GREEDY
_RESTS = StageFeature.RESTS
_REST_LENGTHS = StageFeature.RESTS | StageFeature.REST_LENGTHS
_SELF_CHECKS = StageFeature.SELF_CHECKS


def _tie(name: str, needs: StageFeature = StageFeature.NONE) -> Topic:
    return Topic(name, needs | _ROWS, Timing.TIED)


# In 2022 and 2023, the log of this one depends on a choice that the course's text leaves open.
HIGHER_SELF_CHECK_FIRST = _tie(
    "the higher of two self-checks finishing first at one instant",
    _SELF_CHECKS | StageFeature.SERVICE_TIMES,
)

# From the plainest to the rarest.
TOPICS = (
    Topic("a server taking from a line of one"),
    Topic("a server taking from a line of several", _LONG_LINES),
    Topic("a typical arrival at a full shop"),
    Topic("a typical arrival joining a later line"),
    Topic("a typical arrival passing a shorter line", _LONG_LINES),
    Topic("a customer served after a later one"),
    Topic("a server used again while another is idle"),
    Topic("an arrival served while others wait"),
    Topic("a greedy arrival joining a later line", _GREEDY),
    Topic("a greedy arrival at a full shop", _GREEDY),
    Topic("a greedy arrival passing a line with room", _GREEDY),
    Topic("a greedy arrival at equal lines", _GREEDY),
    Topic("a greedy arrival at equal lines, none empty", _GREEDY),
    Topic("a typical arrival during a rest", _RESTS),
    Topic("a greedy arrival during a rest", _RESTS | _GREEDY),
    Topic("someone who came before a rest served after it", _RESTS),
    Topic("someone who came during a rest served after it", _RESTS),
    Topic("a server idle after a rest, then used", _RESTS),
    Topic("an arrival passing a resting server for a server", _RESTS),
    Topic("a server's second rest", _RESTS),
    Topic("two rests at once", _RESTS),
    Topic("a typical arrival at a full shop during a rest", _RESTS),
    Topic("a greedy arrival at a full shop during a rest", _RESTS | _GREEDY),
    Topic("a typical arrival joining a self-check's line", _SELF_CHECKS),
    Topic("a greedy arrival joining a self-check's line", _SELF_CHECKS | _GREEDY),
    Topic("a self-check taking from a line of one", _SELF_CHECKS),
    Topic("a self-check taking from a line of several", _SELF_CHECKS),
    Topic("a self-check used again while another is idle", _SELF_CHECKS),
    Topic("an arrival passing a resting server for a self-check", _SELF_CHECKS | _RESTS),
    Topic("a rest after a self-check has finished", _SELF_CHECKS | _RESTS),
    Topic("a time that Java rounds up from a half", _ROWS, Timing.HALVES),
    _tie("two arriving together", StageFeature.JOINT_ARRIVALS),
    _tie("an arrival at the end of a service"),
    _tie("an arrival at the end of a service with someone waiting"),
    _tie("an arrival at a full line that the end of a service has just freed"),
    _tie("two finishing together"),
    _tie("two finishing together with someone waiting"),
    _tie("a tie between customers with one digit and with two"),
    Topic("two times a last bit apart", _ROWS, Timing.INEXACT),
    _tie("an arrival at the end of a rest", _REST_LENGTHS),
    _tie("an arrival at the end of a rest with someone waiting", _REST_LENGTHS),
    _tie("an arrival at a full line that the end of a rest has just freed", _REST_LENGTHS),
    _tie("a rest ending together with a service", _REST_LENGTHS),
    _tie("a rest ending together with another", _REST_LENGTHS),
    _tie("two self-checks finishing together with one waiting", _SELF_CHECKS),
    _tie("two self-checks finishing together with enough waiting for both", _SELF_CHECKS),
    HIGHER_SELF_CHECK_FIRST,
)


def topics_of(stage: CourseStage) -> list[Topic]:
    """Return the situations that can come up in a stage, from the plainest to the rarest."""
    present = features(stage)
    return [topic for topic in TOPICS if topic.needs in present]
