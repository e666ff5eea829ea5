"""Small pieces of English grammar that messages and reports share."""

from collections.abc import Sequence

_LONGEST_QUOTATION = 60


def brief(value: object) -> str:
    """Quote a value for a message, and cut it short however large or deeply nested it is."""
    try:
        text = str(value).lower() if isinstance(value, bool) else repr(value)
    except ValueError:
        return "a number of thousands of digits"
    except RecursionError:
        return "a very deeply nested value"
    if len(text) > _LONGEST_QUOTATION:
        return text[: _LONGEST_QUOTATION - len("...")] + "..."
    return text


def counted(count: int, noun: str, plural: str = "") -> str:
    """Return a number with its noun, such as "1 server" or "3 servers".

    ``plural`` is for a noun that does not simply add an s.
    """
    if count == 1:
        return f"{count:,} {noun}"
    return f"{count:,} {plural or noun + 's'}"


def either(words: Sequence[str], conjunction: str = "or") -> str:
    """Join words as a list in a sentence, such as "a, b or c"."""
    before_last = ", ".join(words[:-1])
    return f" {conjunction} ".join(part for part in (before_last, *words[-1:]) if part)


def percent(share: float) -> str:
    """Return a share as a percentage, but never as 0% or 100% if it only comes close to that."""
    if 0 < share < 0.001:
        return f"{100 * share:.2g}%"
    if 0.9995 <= share < 1:
        return "over 99.9%"
    return f"{share:.1%}".replace(".0%", "%")
