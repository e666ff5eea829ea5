"""Choosing the column that says who gave up, and the words in it that mean so.

Those who gave up have no service time, or one of a few seconds. So the service times test what a
word seems to mean, and can show the meaning of a word that we do not know.
"""

from typing import Literal

import numpy as np

from simulator.jit.arrays import Floats
from simulator.logs.options import give_value, option_with
from simulator.logs.roles.choice import HEADER, Evidence, RoleChoice
from simulator.logs.roles.profile import ColumnProfile
from simulator.logs.roles.relations import span
from simulator.logs.row_outcomes import (
    GAVE_UP,
    SERVED,
    is_opposite_of_served,
    outcome_of_word,
    outcomes_of_words,
)
from simulator.logs.table import Unclear
from simulator.logs.values.cells import word_of
from simulator.messages.message import Message, Option
from simulator.text.rows import shown

_MOST_OUTCOMES = 8
_FEWEST_TO_JUDGE = 4  # Rows that have a word, for their services to say anything about it.
_SHORT = 0.2  # Of the other rows' median service.
_ORDINARY = 0.5
_LONGEST_SHORT = 60  # Seconds.

_WORDS = Evidence(Message("reading.by_outcome_words"))
_NO_SERVICE = Evidence(Message("reading.by_no_service"))
_SHORT_SERVICE = Evidence(Message("reading.by_short_service"))

Length = Literal["none", "short", "ordinary"]


def choose_outcome(choice: RoleChoice) -> None:
    """Choose the outcome's column, and test its words against the service times."""
    if choice.options.gave_up:
        _find_given_words(choice)
        return
    if "outcome" in choice.options.named:
        return
    if not choice.by_header("outcome", lambda one: one.is_flag, "gone", ask=False):
        choice.by_header("outcome", _has_outcomes)
    services = _services(choice)
    if "outcome" in choice:
        _weigh_words(choice, choice["outcome"], services)
        return
    for profile in sorted(choice.free(["words", "flag", "number"]), key=_fewer_known_words_last):
        is_few = 1 < len(profile.values) <= (_MOST_OUTCOMES if profile.type != "number" else 2)
        if is_few and not profile.suggests("desk", "person", "date", "step", "other"):
            _weigh_words(choice, profile, services)
        if "outcome" in choice:
            return


def _has_outcomes(profile: ColumnProfile) -> bool:
    is_known = any(outcome_of_word(word_of(value)) is not None for value in profile.values)
    return profile.is_flag or (profile.type == "words" and is_known)


def _fewer_known_words_last(profile: ColumnProfile) -> tuple[bool, bool]:
    """Return a key that sorts first the columns with words for both serving and giving up."""
    outcomes = {outcome_of_word(word_of(value)) for value in profile.values[:_MOST_OUTCOMES]}
    return not {SERVED, GAVE_UP} <= outcomes, GAVE_UP not in outcomes


def _find_given_words(choice: RoleChoice) -> None:
    """Choose the column that has the words of --gave-up."""
    if "outcome" in choice:
        return
    wanted = set(map(word_of, choice.options.gave_up))
    holders = [one for one in choice.free() if wanted & set(map(word_of, one.values))]
    holders = holders or choice.suggested("outcome", bool)
    if len(holders) != 1:
        raise Unclear(
            Message(
                "reading.gave_up_needs_column",
                gave_up=Option("--gave-up"),
                outcome=Option("--outcome"),
            )
        )
    choice.take("outcome", holders[0], _WORDS)


def _services(choice: RoleChoice) -> Floats | None:
    """Return the sampled service times, with 0 for none, if the roles so far give them."""
    if "service" in choice:
        seconds = choice["service"].lengths
    elif "start" in choice and "end" in choice:
        seconds = span(choice["start"], choice["end"])
    else:
        return None
    return np.nan_to_num(seconds)


def _length_with(profile: ColumnProfile, value: object, services: Floats | None) -> Length | None:
    """Return how long the services are in the rows with one value, or None if that is unclear."""
    if services is None:
        return None
    rows = np.array([word_of(cell) == word_of(value) for cell in profile.cells])
    own = services[rows]
    others = services[~rows & (services > 0)]
    if len(own) and len(others) and (own == 0).mean() >= 0.95:
        return "none"
    if min(len(own), len(others)) < _FEWEST_TO_JUDGE:
        return None
    usual = np.median(others)
    is_apart = np.percentile(own, 90) <= np.percentile(others, 40)
    if is_apart and np.median(own) <= min(_SHORT * usual, _LONGEST_SHORT):
        return "short"
    return "ordinary" if np.median(own) >= _ORDINARY * usual else None


def _weigh_words(choice: RoleChoice, profile: ColumnProfile, services: Floats | None) -> None:
    """Take the words that the service times show to mean giving up. Where they only hint, ask."""
    if len(profile.values) > 4 * _MOST_OUTCOMES:
        return
    is_chosen = choice.chosen.get("outcome") is profile
    outcomes = outcomes_of_words(profile.column, profile.values, set())
    is_outcome = is_chosen or profile.suggests("outcome") or SERVED in outcomes
    found: dict[str, Evidence] = {}
    doubtful = []
    for value, outcome in zip(profile.values, outcomes, strict=True):
        word = word_of(value)
        length = _length_with(profile, value, services)
        is_opposite = is_opposite_of_served(word)
        if outcome == GAVE_UP and length == "ordinary" and not ("aban" in word or profile.is_flag):
            if is_outcome:
                raise _question(choice, profile, value)
        elif outcome == GAVE_UP and (
            is_chosen or length in ("none", "short") or "aban" in word or SERVED in outcomes
        ):
            found[word] = _WORDS
        elif outcome is None and length == "none" and _accounts_for_zeros(profile, services):
            found[word] = _NO_SERVICE
        elif outcome is None and length == "short" and is_opposite:
            found[word] = _SHORT_SERVICE
        elif outcome is None and (
            length == "short" or (is_opposite and is_outcome and length is None)
        ):
            doubtful.append(value)
    if doubtful and not found:  # Beside a word that is known, a note on the others is enough.
        raise _question(choice, profile, doubtful[0])
    if found and not is_chosen:
        choice.take(
            "outcome",
            profile,
            HEADER if profile.suggests("outcome") else next(iter(found.values())),
        )
    if any(evidence is not _WORDS for evidence in found.values()):
        choice.table.gave_up = tuple(found)


def _accounts_for_zeros(profile: ColumnProfile, services: Floats | None) -> bool:
    """Return whether each of a column's values goes only with services, or only with none."""
    assert services is not None
    shares = [(services[profile.codes == code] == 0).mean() for code in np.unique(profile.codes)]
    return len(services) >= 2 * _FEWEST_TO_JUDGE and all(min(s, 1 - s) <= 0.05 for s in shares)


def _question(choice: RoleChoice, profile: ColumnProfile, value: object) -> Unclear:
    return Unclear(
        Message(
            "reading.gave_up_or_served",
            header=profile.column.name,
            word=shown(str(value)),
            if_gave_up=option_with("--gave-up", str(value)),
            column=choice.table.naming("--outcome", profile.column),
            if_served=give_value("--outcome", "none"),
        )
    )
