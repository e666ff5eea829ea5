"""What to suggest when the user gives a name that does not exist."""

from collections.abc import Collection
from difflib import get_close_matches

from simulator.messages.message import Message

_LEAST_SIMILARITY = 0.72  # This allows a slip of the fingers, but does not take `cost` for `count`.
_MOST_LETTERS_COMPARED = 100
_MOST_NAMES_LISTED = 20


def suggestion(word: str, known: Collection[str]) -> Message:
    """Suggest the known name that ``word`` may be a misspelling of, or else list them all."""
    spellings = {name.lower(): name for name in known}
    typed = word[:_MOST_LETTERS_COMPARED].lower()
    if close := get_close_matches(typed, spellings, n=1, cutoff=_LEAST_SIMILARITY):
        return Message("general.did_you_mean", name=spellings[close[0]])
    names = list(known)[:_MOST_NAMES_LISTED]
    if len(known) > _MOST_NAMES_LISTED:
        names.append("...")
    return Message("general.expected_one_of", names=names)
