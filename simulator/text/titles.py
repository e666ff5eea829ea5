"""Telling a title or a row of column names from a row of data with a typo in it."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain

from simulator.text.fields import InputField
from simulator.text.rows import LineError, Row, shown

_MAX_NOTES = 5
_DATE = r"\d+[-/]\d+[-/]\d+$"
_VALUE_WORDS = {"true", "false", "nan", "inf", "infinity", "na", "n/a", "null", "none", "-", "?"}
# `Test 2` is a title, but `two 2` could be a mistyped header.
_TITLE_WORD = (
    "case|data|day|example|exercise|input|lab|level|part|question|report|run|sample|scenario|"
    "sheet|simulation|table|task|test|week"
)


def skip_titles(
    rows: Iterator[Row], fields: Sequence[InputField], notes: list[str]
) -> Iterator[Row]:
    """The rows from the first that could hold ``fields``. Each skipped row is noted."""
    for skipped, (line, texts) in enumerate(rows):
        words = " ".join(_without_listing_commas(text) for text in texts[:100]).lower().split()
        if not _is_title(words, len(fields)):
            return chain([(line, texts)], rows)
        _refuse_reordered_columns(line, words, fields)
        if skipped < _MAX_NOTES:
            title = shown(" ".join(texts))
            notes.append(f"line {line}: skipped {title} as a title or column names")
        elif skipped == _MAX_NOTES:
            notes.append(f"line {line}: skipped this and any further rows of text before the data")
    return rows


def _without_listing_commas(text: str) -> str:
    return re.sub(r"(?<=[^\d]),", " ", text) if "," in text else text


def _is_name(word: str) -> bool:
    """`monday` and `cs2030` are. `o.5` and `lo5` are numbers with a slip in them."""
    if re.search(r"\d", word):
        return bool(re.match(rf"(?![oil]{{2}})[^\W\d]{{2}}|{_DATE}", word))
    return not _is_value(word)


def _is_value(word: str) -> bool:
    if re.fullmatch(_DATE, word):
        return False
    first = word.lstrip("+-.,\N{MINUS SIGN}")[:1]
    return word in _VALUE_WORDS or first.isdigit() or first == "#"


def _is_title(words: list[str], width: int) -> bool:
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
    whole_row = values == width and (width > 1 or bool(re.search(r"\d[.,]\d", " ".join(words))))
    return len(words) != width and words[0][:3].isalpha() and values <= 2 and not whole_row


def _refuse_reordered_columns(line: int, words: list[str], fields: Sequence[InputField]) -> None:
    wanted = [field.name.split()[0] for field in fields]
    named = [name for word in words for name in dict.fromkeys(wanted) if word.startswith(name)]
    if named != wanted and sorted(named) == sorted(wanted) and len(words) <= 2 * len(wanted):
        raise LineError(
            line,
            f"the columns are named {', '.join(named)}, expected the order {', '.join(wanted)}",
            decisive=True,
        )
