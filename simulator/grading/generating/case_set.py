"""Finding an input for each case of a set, by drawing until one tests what the case is named for.

A case should fail only for what it names, as far as that is possible. So events coincide only in
the cases on ties, and a time lies on a half only in the cases on rounding.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from simulator.core.events import Arrive
from simulator.course import layouts
from simulator.course.random import INT_MAX, INT_MIN
from simulator.course.stage import CourseStage
from simulator.grading.generating import fairness
from simulator.grading.generating.drawing import InputSource, ShopShape
from simulator.grading.generating.topics import (
    HIGHER_SELF_CHECK_FIRST,
    TOPICS,
    StageFeature,
    Timing,
    Topic,
    features,
    topics_of,
)
from simulator.grading.hunting.situations import first_times, situations
from simulator.grading.trial_inputs import TrialInput, degenerate

MOST_CASES = 40  # In the standard set of one level or stage.
UNSPECIFIED = "unspecified"  # It labels a case that depends on what a course's text may leave open.

# A search begins with few customers, and adds one after every few draws.
_FEWEST_CUSTOMERS = 4
_MOST_CUSTOMERS = 20
_DRAWS_OF_ONE_SIZE = 6
_MOST_DRAWS = 100_000  # A search that needs more is for something that cannot happen.

# A mistake may change only the state of the shop, and then it takes later customers to show it.
_LATER_ARRIVALS = 2
_MOST_RANDOM_CUSTOMERS = 40

_NEED_SPECIAL_TIMES = frozenset(topic.name for topic in TOPICS if topic.timing is not Timing.APART)

Draw = Callable[[InputSource, int], TrialInput]  # The number is a suggested count of customers.


class GeneratedCase(NamedTuple):
    """An input, and the words that say what it tests. The standard cases have a number."""

    name: str
    trial: TrialInput
    number: int | None = None


class _Recipe(NamedTuple):
    """How to draw the inputs for one case, and how to tell that one will do."""

    name: str
    draw: Draw
    accepts: Callable[[TrialInput], bool] = fairness.is_fair

    def find(self, stage: CourseStage, seed: int) -> GeneratedCase:
        source = InputSource(stage, seed, self.name)
        for attempt in range(_MOST_DRAWS):
            customers = min(_FEWEST_CUSTOMERS + attempt // _DRAWS_OF_ONE_SIZE, _MOST_CUSTOMERS)
            trial = self.draw(source, customers)
            if self.accepts(trial):
                return GeneratedCase(self.name, trial)
        raise AssertionError(f"no input of {stage.layout.name} shows {self.name}")


def standard_cases(stage: CourseStage, seed: int) -> list[GeneratedCase]:
    """Return the cases that cover every situation of a stage, with a few large shops last."""
    basics = [_one_customer()]
    extremes = [*_edge_values(stage), *_large_shops(stage)]
    topics = topics_of(stage)
    room = MOST_CASES - len(basics) - len(extremes)
    if len(topics) > room:
        # The plainest situations share a case, so that each of the rarer ones keeps its own.
        shared = len(topics) - room + 1
        basics.append(_together(topics[:shared]))
        topics = topics[shared:]
    recipes = [*basics, *(_for_topic(topic, stage) for topic in topics), *extremes]
    return [
        recipe.find(stage, seed)._replace(number=number) for number, recipe in enumerate(recipes, 1)
    ]


def random_cases(stage: CourseStage, seed: int, count: int) -> Iterator[GeneratedCase]:
    """Yield random cases that are fair. A larger count gives the same ones first."""

    def draw(source: InputSource, _: int) -> TrialInput:
        customers = source.between(_FEWEST_CUSTOMERS, _MOST_RANDOM_CUSTOMERS)
        return source.draw(ShopShape(customers, source.one_of(list(Timing))))

    for number in range(1, count + 1):
        yield _Recipe(f"random {number:04}", draw).find(stage, seed)


def unsorted_cases(stage: CourseStage, seed: int) -> list[GeneratedCase]:
    """Return cases whose arrivals are out of order, or none for a stage that draws its arrivals."""
    if not stage.layout.row:
        return []

    def draw(timing: Timing, source: InputSource, customers: int) -> TrialInput:
        return source.shuffled(source.draw(ShopShape(2 * customers, timing)))

    def accepts(situation: str, trial: TrialInput) -> bool:
        return {"arrivals out of order", situation} <= situations(trial) and fairness.is_fair(trial)

    kinds = (
        ("unsorted arrivals", Timing.APART, "a server taking from a line of one"),
        ("unsorted arrivals with ties", Timing.TIED, "an arrival at the end of a service"),
    )
    return [
        _Recipe(name, partial(draw, timing), partial(accepts, situation)).find(stage, seed)
        for name, timing, situation in kinds
    ]


def degenerate_cases(stage: CourseStage, seed: int) -> list[GeneratedCase]:
    """Return a case for each way in which an input of this stage can be degenerate."""

    def draw(source: InputSource, customers: int) -> TrialInput:
        return source.draw(ShopShape(2 * customers, self_checks=(1, 2), loads=(2, 3)))

    def accepts(trial: TrialInput) -> bool:
        return not any(
            fairness.has_mean_near_a_half(variant) or fairness.leaves_self_check_open(variant)
            for variant in degenerate(trial)
        )

    base = _Recipe("degenerate", draw, accepts).find(stage, seed).trial
    no_servers = base.with_header(layouts.SERVERS, 0)
    if stage.layout.self_checks:
        no_servers = no_servers.with_header(layouts.SELF_CHECKS, 0)
    cases = [
        GeneratedCase("degenerate: no customers", base.with_rows([])),
        GeneratedCase("degenerate: no servers", no_servers),
    ]
    for variant in degenerate(base):
        name = variant.degeneracy()
        if layouts.ID in stage.layout.row and "two arriving together" in situations(variant):
            name = f"{UNSPECIFIED}: {name}"
        cases.append(GeneratedCase(f"degenerate: {name}", variant))
    return cases


def _of_shape(shape: ShopShape) -> Draw:
    """Return a way to draw inputs of this shape, with no fewer customers than it gives."""
    return lambda source, customers: source.draw(
        shape._replace(customers=max(customers, shape.customers))
    )


def _shape_for(needs: StageFeature, timing: Timing = Timing.APART) -> ShopShape:
    """Return the shape of a shop that has the features that are needed, and no other."""
    shape = ShopShape(_FEWEST_CUSTOMERS, timing, self_checks=(0,))
    if StageFeature.SELF_CHECKS in needs:
        shape = shape._replace(servers=(1, 1, 2), self_checks=(2, 2, 3))
    if StageFeature.RESTS not in needs:
        shape = shape._replace(rest_chances=(0,))
    if StageFeature.GREEDY not in needs:
        shape = shape._replace(greedy_chances=(0,))
    return shape


def _one_customer() -> _Recipe:
    """Return the recipe of the plainest case, which tests only the reading and the wording."""
    shape = _shape_for(StageFeature.NONE)._replace(customers=1)
    return _Recipe("one customer", lambda source, _: source.draw(shape))


def _for_topic(topic: Topic, stage: CourseStage) -> _Recipe:
    """Return the recipe of the case for one situation."""
    is_unspecified = topic == HIGHER_SELF_CHECK_FIRST and stage.lowest_self_check

    def accepts(trial: TrialInput) -> bool:
        shown = first_times(trial)
        if topic.name not in shown or _arrivals_after(shown[topic.name], trial) < _LATER_ARRIVALS:
            return False
        if topic.timing is Timing.APART and not _NEED_SPECIAL_TIMES.isdisjoint(shown):
            return False
        if is_unspecified:
            has_half = fairness.has_mean_near_a_half(trial)
            return fairness.leaves_self_check_open(trial) and not has_half
        return fairness.is_fair(trial)

    name = f"{UNSPECIFIED}: {topic.name}" if is_unspecified else topic.name
    shape = _shape_for(topic.needs, topic.timing)
    if topic.timing is Timing.TIED and StageFeature.JOINT_ARRIVALS not in features(stage):
        # Two services then begin together only if someone arrives as a line moves up, and finds
        # another server idle. That takes a shop that is neither quiet nor overloaded.
        shape = shape._replace(servers=(2,), loads=(0.75, 1))
    return _Recipe(name, _of_shape(shape), accepts)


def _arrivals_after(time: float, trial: TrialInput) -> int:
    events = trial.stage.start(trial.given())
    return sum(isinstance(event, Arrive) and event.time > time for event in events)


def _together(topics: list[Topic]) -> _Recipe:
    """Return the recipe of one case that shows several plain situations."""
    needs = StageFeature.NONE
    for topic in topics:
        needs |= topic.needs
    names = {topic.name for topic in topics}

    def accepts(trial: TrialInput) -> bool:
        shown = situations(trial)
        return names <= shown and _NEED_SPECIAL_TIMES.isdisjoint(shown) and fairness.is_fair(trial)

    shape = _shape_for(needs)._replace(customers=_MOST_CUSTOMERS, servers=(2, 3), capacities=(2,))
    return _Recipe("waiting, leaving and choosing a line", _of_shape(shape), accepts)


def _edge_values(stage: CourseStage) -> list[_Recipe]:
    """Return the recipes of the cases on unusual values, rather than on the course of events."""
    plain = _of_shape(_shape_for(StageFeature.NONE))
    full = _of_shape(ShopShape(_MOST_CUSTOMERS))

    def with_seed(low: int, high: int, source: InputSource, customers: int) -> TrialInput:
        return full(source, customers).with_header(layouts.SEED, source.between(low, high))

    def with_other_ids(source: InputSource, customers: int) -> TrialInput:
        trial = plain(source, customers)
        offset = source.between(10, 90)
        return trial.with_column(layouts.ID, [offset + 2 * row[layouts.ID] for row in trial.rows])

    if not stage.layout.row:
        return [
            _Recipe("a negative seed", partial(with_seed, INT_MIN, -1)),
            _Recipe("a seed that wraps around", partial(with_seed, INT_MAX, INT_MAX)),
        ]
    recipes = [
        _Recipe(
            "a mean wait that Java rounds up from a half",
            _of_shape(_shape_for(StageFeature.NONE, Timing.TIED)),
            fairness.has_mean_exactly_on_a_half,
        )
    ]
    if layouts.ID in stage.layout.row:
        recipes.append(_Recipe("ids that do not run from 1", with_other_ids))
    return recipes


def _large_shops(stage: CourseStage) -> list[_Recipe]:
    """Return the recipes of a few large cases, which use every feature of the stage."""
    small = ShopShape(0, servers=(2, 3, 4), self_checks=(2, 3), loads=(1, 1.2))
    shapes = {
        "many servers": small._replace(
            customers=200, servers=range(11, 16), self_checks=(3, 4, 5), loads=(1.5,)
        )
    }
    if StageFeature.LONG_LINES in features(stage):
        shapes["long lines"] = small._replace(customers=200, capacities=range(11, 21), loads=(2,))
    if stage.layout.row:
        # A long day of ties would be sure to depend on the choice between two self-checks.
        self_checks = (1,) if stage.lowest_self_check else small.self_checks
        shapes["a long day with ties"] = small._replace(
            customers=500, timing=Timing.TIED, self_checks=self_checks
        )
    else:
        shapes["a long day"] = small._replace(customers=500)
    return [_Recipe(f"large: {name}", _of_shape(shape)) for name, shape in shapes.items()]
