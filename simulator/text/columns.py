"""Plain-text tables, for the commands that must work without the optional packages."""

from collections.abc import Sequence

_GUTTER = "   "


def columns(rows: Sequence[Sequence[str]]) -> str:
    """Return the rows as a table, with the first column aligned left and the others right."""
    label_width, *cell_widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    lines = []
    for label, *cells in rows:
        padded = [cell.rjust(width) for cell, width in zip(cells, cell_widths, strict=True)]
        lines.append(_GUTTER.join([label.ljust(label_width), *padded]).rstrip())
    return "\n".join(lines)
