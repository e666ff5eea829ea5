"""Plain tables for the commands that must work with attrs alone."""

from collections.abc import Sequence


def columns(rows: Sequence[Sequence[str]]) -> str:
    """The first column to the left, and the others to the right."""
    first, *others = (max(map(len, column)) for column in zip(*rows, strict=True))
    return "\n".join(
        "   ".join([label.ljust(first), *map(str.rjust, cells, others)]).rstrip()
        for label, *cells in rows
    )


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def either(words: Sequence[str], joint: str = "or") -> str:
    """`a, b or c`"""
    return f" {joint} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
