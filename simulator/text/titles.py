"""Telling a title or a row of column names from a row of data with a typo in it.

A title is skipped with a note, but a mistyped row must be refused, or a customer would be lost in
silence. The two are told apart by counting the words that look like names and like values.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import chain

from simulator.messages.message import Message
from simulator.text.fields import InputField
from simulator.text.rows import LineError, Row, shown

_MAX_NOTES = 5
_FIELDS_JUDGED = 100  # Of one row, which may hold a whole file.
_MOST_VALUES_IN_A_TITLE = 2
_DATE = r"\d+[-/]\d+[-/]\d+$"
_VALUE_WORDS = {"true", "false", "nan", "inf", "infinity", "na", "n/a", "null", "none", "-", "?"}
# `Test 2` is a title, but `two 2` could be a mistyped header.
_TITLE_WORD = (
    "case|data|day|example|exercise|input|lab|level|part|question|report|run|sample|scenario|"
    "sheet|simulation|table|task|test|week"
)


def skip_titles(
    rows: Iterator[Row], fields: Sequence[InputField], notes: list[Message]
) -> Iterator[Row]:
    """Return the rows from the first that could hold ``fields``, and note those skipped."""
    for skipped, (line, texts) in enumerate(rows):
        words = " ".join(map(_without_listing_commas, texts[:_FIELDS_JUDGED])).lower().split()
        if not _is_title(words, len(fields)):
            return chain([(line, texts)], rows)
        _refuse_reordered_columns(line, words, fields)
        if skipped < _MAX_NOTES:
            notes.append(Message("text.skipped_title", line=line, title=shown(" ".join(texts))))
        elif skipped == _MAX_NOTES:
            notes.append(Message("text.skipped_more_titles", line=line))
    return rows


def _without_listing_commas(text: str) -> str:
    """Replace each comma that follows anything but a digit with a space."""
    return re.sub(r"(?<=[^\d]),", " ", text) if "," in text else text


def _is_name(word: str) -> bool:
    """Return whether a word is a name or a date, as `monday` and `cs2030` are.

    `o.5` and `lo5` are not: they are numbers with a letter typed for a digit.
    """
    if re.search(r"\d", word):
        return bool(re.match(rf"(?![oil]{{2}})[^\W\d]{{2}}|{_DATE}", word))
    return not _is_value(word)


def _is_value(word: str) -> bool:
    """Return whether a word seems to be meant as a value, though it may be an invalid one."""
    if re.fullmatch(_DATE, word):
        return False
    first = word.lstrip("+-.,\N{MINUS SIGN}")[:1]
    return word in _VALUE_WORDS or first.isdigit() or first == "#"


def _is_title(words: list[str], width: int) -> bool:
    """Return whether a row is a title, in a place where a row of data has ``width`` fields."""
    if not words or _is_value(words[0]):
        # `2026 spring term data` is a title; `0.5 one maybe` is not.
        others = words[1:]
        return len(others) > max(width - 1, 1) and not any(map(_is_value, others))
    if any(re.match(_TITLE_WORD, word) for word in words):
        return True
    values = sum(map(_is_value, words))
    names = sum(map(_is_name, words))
    if names > values:
        return True
    # `bank 2` is a title, but `about 1.5 2` is a whole row with a stray word in it.
    has_decimals = re.search(r"\d[.,]\d", " ".join(words))
    if values == width and (width > 1 or has_decimals):
        return False
    begins_with_a_word = words[0][:3].isalpha()
    return len(words) != width and begins_with_a_word and values <= _MOST_VALUES_IN_A_TITLE


def _refuse_reordered_columns(line: int, words: list[str], fields: Sequence[InputField]) -> None:
    """Raise LineError if a heading names the expected columns, but in another order."""
    wanted = [field.name.split()[0] for field in fields]
    named = [name for word in words for name in dict.fromkeys(wanted) if word.startswith(name)]
    is_reordered = named != wanted and sorted(named) == sorted(wanted)
    # A column's name has at most two words. A longer row is a sentence that mentions them.
    if is_reordered and len(words) <= 2 * len(wanted):
        problem = Message("text.columns_reordered", named=named, wanted=wanted)
        raise LineError(line, problem, decisive=True)
